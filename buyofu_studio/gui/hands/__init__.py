"""Generating hand gestures, and opening glove tables."""
