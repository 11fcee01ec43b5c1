"""The dancer, the score and the video, painted without a window."""
