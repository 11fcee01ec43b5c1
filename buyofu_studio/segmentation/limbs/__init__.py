"""Osaki and Uehara's primitive motions: a tier of symbols for each wrist, elbow, knee and foot.

`method` proposes the tiers, and `indexing` reads a new take with the symbols of known ones.
"""
