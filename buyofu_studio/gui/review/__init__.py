"""Proposing segments, and deciding on them."""
