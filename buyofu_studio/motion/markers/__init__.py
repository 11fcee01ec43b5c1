"""Takes of loose points: filling their gaps, and finding the body and its links among them."""
