"""Making new motion: blending styles, composing scores."""
