"""The dancer on a floor, drawn into an image."""
