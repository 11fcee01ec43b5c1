"""Generating hand gestures."""
