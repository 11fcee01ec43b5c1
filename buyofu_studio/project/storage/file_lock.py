"""Letting only one window at a time change a project."""

import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from filelock import FileLock, Timeout

from buyofu_studio.errors import FileError
from buyofu_studio.i18n import tr


class WriteLock:
    """Held on a small file beside the project. The system lets go of it if the program dies."""

    def __init__(self, project: Path) -> None:
        """Raises `FileError`, saying why, if the project cannot be changed from here."""
        real = project.resolve()
        if not os.access(real.parent, os.W_OK):
            raise FileError(project, tr("its folder is read-only"))
        if real.exists() and not os.access(real, os.W_OK):
            raise FileError(project, tr("the file is read-only"))
        # Named by a digest, so that the longest project name still leaves room for a lock.
        self._path = real.with_name(f".buyofu-{sha256(os.fsencode(real.name)).hexdigest()[:16]}.lock")
        self._lock = FileLock(self._path, blocking=False, thread_local=False)
        try:
            self._lock.acquire()
        except Timeout as error:
            raise FileError(project, tr("it is open in another window")) from error
        except OSError as error:
            raise FileError.from_os_error(project, error) from error

    def release(self) -> None:
        # Unix removes the file while it is still held, so that nobody locks a file that is going away.
        with suppress(OSError):
            self._path.unlink()
        self._lock.release()
