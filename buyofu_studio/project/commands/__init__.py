"""Edits, by subject. Each is a pure function from a `Document` to a `Change`."""
