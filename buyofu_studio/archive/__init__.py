"""Many files at once: the library and its index, batches, and the workers that share them out."""
