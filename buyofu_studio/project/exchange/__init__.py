"""Bringing annotations into a document, and writing a document for other programs."""
