"""A solid body for any skeleton, for the stage and for exports."""
