"""A dance on paper, for a teacher to hand out."""
