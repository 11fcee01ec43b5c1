"""Two performances of one dance: matched at their stops, split into base motion and style, and blended."""
