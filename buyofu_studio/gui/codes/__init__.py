"""Naming codes, and looking at them side by side."""
