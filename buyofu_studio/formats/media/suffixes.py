"""The suffixes by which music and video are known before they are opened."""

_SOUND = (".wav", ".mp3", ".m4a", ".aac", ".flac", ".ogg", ".opus", ".aif", ".aiff", ".wma")
_VIDEO = (".mp4", ".m4v", ".mov", ".avi", ".mkv", ".webm", ".mts", ".m2ts", ".mpg", ".mpeg", ".wmv", ".dv")
MEDIA_SUFFIXES = _SOUND + _VIDEO
