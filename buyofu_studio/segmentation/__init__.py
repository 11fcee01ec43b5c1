"""Proposing cuts and codes. `engine` runs a method; `methods` lists them."""
