"""Putting like samples together."""
