"""Searching an archive of motions."""
