"""Composing a dance from codes."""
