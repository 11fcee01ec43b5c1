"""The work on one file, and what became of it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.i18n import tr
from buyofu_studio.progress import CancelledError, Progress, silent

Result = TypeVar("Result")
Work = Callable[[Path, Progress], Result]
"""A module's function, or a `partial` of one, so that it can be sent to a worker. It never returns None."""

GLANCE = 0.05  # seconds between looks at the workers


@dataclass(eq=False)
class Task(Generic[Result]):
    path: Path
    share: float = 0
    outcome: Result | FileError | None = None

    def finish(self, outcome: Result | FileError) -> None:
        self.share, self.outcome = 1, outcome

    def give_up(self) -> None:
        cause = tr("the process that read it stopped each time; it may be too large for the memory")
        self.finish(FileError(self.path, cause))


def attempt(work: Work[Result], path: Path, progress: Progress = silent) -> Result | FileError:
    """No file, however odd, stops the work on the others."""
    try:
        return work(path, progress)
    except CancelledError:
        raise
    except FileError as error:
        if error.path != path:  # a file that it needs, such as its skeleton
            return FileError(path, str(error))
        return FileError(path, error.cause, error.line)  # without the traceback, which holds the frames
    except BuyofuError as error:
        return FileError(path, str(error))
    except OSError as error:
        return FileError.from_os_error(path, error)
    except MemoryError:
        return FileError(path, tr("it is too large for the memory"))
    except Exception as error:
        return FileError(path, tr("it met a fault in the program ({detail})", detail=repr(error)))
