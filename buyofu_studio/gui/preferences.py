"""What the studio remembers between starts."""

from pathlib import Path

from PySide6.QtCore import QSettings

from buyofu_studio import user_folders

_MOST_RECENT = 10


class Preferences(QSettings):
    """Written at once, so that the last project is known even after a crash."""

    def __init__(self) -> None:
        super().__init__(str(user_folders.home() / "preferences.ini"), QSettings.Format.IniFormat)

    def text(self, key: str, default: str = "") -> str:
        return str(self.value(key, default))

    def store(self, key: str, value: object) -> None:
        if self.value(key) != value:  # each write waits for the disk
            self.setValue(key, value)
            self.sync()

    @property
    def recent_files(self) -> list[Path]:
        stored = self.value("recent", [])
        return [
            Path(path) for path in (stored if isinstance(stored, list) else [stored]) if isinstance(path, str)
        ]

    def note_recent(self, path: Path) -> None:
        others = [other for other in self.recent_files if other != path.absolute()]
        self.store("recent", [str(recent) for recent in [path.absolute(), *others][:_MOST_RECENT]])
