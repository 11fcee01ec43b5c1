"""Text files in any encoding, gzipped or not."""
