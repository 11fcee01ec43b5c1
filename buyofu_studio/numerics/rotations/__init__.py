"""Rotations in space, many at a time."""
