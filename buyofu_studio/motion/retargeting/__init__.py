"""Carrying a motion to another skeleton, or to its mirror image."""
