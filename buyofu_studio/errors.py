"""The errors that a user is meant to read."""

import errno
from pathlib import Path

from buyofu_studio.i18n import tr
from buyofu_studio.i18n import translatable as _

# Python gives the system's causes in English, whatever the user's language.
_SYSTEM_CAUSES: dict[int | None, str] = {
    errno.ENOENT: _("No such file or directory"),
    errno.EACCES: _("Permission denied"),
    errno.EISDIR: _("Is a directory"),
    errno.ENOTDIR: _("Not a directory"),
    errno.ENOSPC: _("No space left on device"),
    errno.EROFS: _("Read-only file system"),
    errno.ENAMETOOLONG: _("File name too long"),
}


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
        if error.errno in _SYSTEM_CAUSES:
            return cls(path, tr(_SYSTEM_CAUSES[error.errno]))
        return cls(path, error.strerror or str(error))
