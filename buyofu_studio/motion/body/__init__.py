"""Finding the dancer in a rig that we have never seen."""
