"""A library: the motions of an archive, indexed in one file so that they can be searched."""
