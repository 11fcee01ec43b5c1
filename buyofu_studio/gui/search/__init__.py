"""Searching the project and the library."""
