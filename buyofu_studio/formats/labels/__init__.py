"""Labels and codebooks in tables."""
