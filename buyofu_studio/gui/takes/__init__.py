"""The project's takes."""
