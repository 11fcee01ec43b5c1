"""Arrays in, arrays out. Nothing here knows of bodies, files or windows."""
