"""Fingers: the standard hand, and moving between it, rigs and glove tables."""
