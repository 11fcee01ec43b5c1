"""Cutting continuous dance into steps, by its pauses, its rhythm and its repeats."""
