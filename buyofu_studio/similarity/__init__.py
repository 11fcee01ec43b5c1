"""How alike two stretches of movement are: the one answer that cutting, naming, finding and teaching share.

A take becomes a `Trace`. A stretch is warped onto another, and what that costs is divided by what the
stretch usually costs against the other's take. That is a distance: 0 for the very same movement, about 1
for an unrelated one, whatever the noise. `likeness` says how it is to be read.
"""
