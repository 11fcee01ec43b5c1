"""Matching sequences whose timing differs."""
