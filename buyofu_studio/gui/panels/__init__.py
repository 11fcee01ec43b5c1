"""The lists beside the stage."""
