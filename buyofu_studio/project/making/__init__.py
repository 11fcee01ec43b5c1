"""Making new movement from a project's codes."""
