"""Sound and video files, read and written by FFmpeg through PyAV, which is optional."""
