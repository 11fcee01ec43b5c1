"""Learning from what the expert has decided."""
