"""The errors that a user is meant to read."""

from pathlib import Path

from buyofu_studio.i18n import tr


class BuyofuError(Exception):
    """Something that the user can put right. The message says what, in plain words."""


class FileError(BuyofuError):
    """A file cannot be read or written. The message names the file, the place and the cause."""

    def __init__(self, path: Path, cause: str, line: int | None = None) -> None:
        super().__init__(path, cause, line)
        self.path, self.cause, self.line = path, cause, line

    def __str__(self) -> str:
        if self.line is None:
            return f"{self.path}: {self.cause}"
        return tr("{path}, line {line}: {cause}", path=self.path, line=self.line, cause=self.cause)

    @classmethod
    def from_os_error(cls, path: Path, error: OSError) -> "FileError":
        return cls(path, error.strerror or str(error))
