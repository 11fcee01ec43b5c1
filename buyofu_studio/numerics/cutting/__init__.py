"""Finding the places at which a series divides."""
