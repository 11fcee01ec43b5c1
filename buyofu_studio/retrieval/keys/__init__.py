"""Keys: short vectors that stand for whole clips, so that an archive is searched in one product."""
