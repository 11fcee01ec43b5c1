"""Finding motion that resembles an example."""
