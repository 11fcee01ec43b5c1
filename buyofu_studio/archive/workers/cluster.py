"""Workers on a Dask cluster. They need this version of the program, and the files at the same paths."""

import hashlib
import time
from functools import cache
from pathlib import Path
from typing import Any, Generic

from buyofu_studio.archive.workers.tasks import GLANCE, Result, Task, Work, attempt
from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.i18n import tr

_ANSWER_SECONDS = 10
_UNSTAFFED_SECONDS = 120  # long enough for workers to be started, or restarted
_COUNT_SECONDS = 1


class Cluster(Generic[Result]):
    """The scheduler gives a dead worker's files to the others."""

    def __init__(self, work: Work[Result], address: str) -> None:
        try:
            from distributed import Client
        except ImportError as error:
            raise BuyofuError(
                tr('A scheduler needs Dask. Install it with: pip install "buyofu-studio[cluster]"')
            ) from error
        try:
            self._client = Client(address, timeout=_ANSWER_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise BuyofuError(tr("No Dask scheduler answers at {address}.", address=address)) from error
        self.size, self._work, self._address = 1, work, address
        self._running: dict[Task[Result], Any] = {}
        self._counted_at, self._staffed_at = -float("inf"), time.monotonic()

    def submit(self, path: Path) -> Task[Result]:
        task: Task[Result] = Task(path)
        try:
            self._running[task] = self._client.submit(
                _attempt_if_alike, source_digest(), self._work, path.absolute(), pure=False
            )
        except Exception as error:
            raise self._failure(error) from error
        return task

    def wait(self) -> None:
        """Move the tasks on, for a moment at most."""
        finished = [task for task, future in self._running.items() if future.done()]
        try:
            for task in finished:
                self._collect(task)
            if time.monotonic() > self._counted_at + _COUNT_SECONDS:
                self._count_workers()
        except Exception as error:  # Dask's own are of many kinds, and a file's never get here
            raise self._failure(error) from error
        if not finished:
            time.sleep(GLANCE)

    def close(self) -> None:
        self._client.close()

    def _collect(self, task: Task[Result]) -> None:
        from distributed import KilledWorker

        try:
            outcome = self._running.pop(task).result()
        except KilledWorker:
            task.give_up()
        else:
            if outcome is None:
                raise BuyofuError(tr("a worker has another version of Buyo-fu Studio than this computer"))
            is_error = isinstance(outcome, FileError)
            task.finish(FileError(task.path, outcome.cause, outcome.line) if is_error else outcome)

    def _count_workers(self) -> None:
        threads = sum(self._client.nthreads().values())
        self.size, self._counted_at = max(threads, 1), time.monotonic()
        if threads:
            self._staffed_at = self._counted_at
        elif self._counted_at > self._staffed_at + _UNSTAFFED_SECONDS:
            raise TimeoutError(tr("it has no workers"))

    def _failure(self, error: Exception) -> BuyofuError:
        return BuyofuError(
            tr("The cluster at {address} cannot do the work: {cause}", address=self._address, cause=error)
        )


@cache
def source_digest() -> str:
    """Tells two checkouts apart where their version numbers would not, whatever their line endings."""
    sources = (file.read_text("utf-8") for file in Path(__file__).parents[2].rglob("*.py"))
    return hashlib.sha256("".join(sorted(sources)).encode()).hexdigest()


def _attempt_if_alike(digest: str, work: Work[Result], path: Path) -> Result | FileError | None:
    """Another version's result would be stored as ours. Each file is checked, since workers come and go."""
    return attempt(work, path) if digest == source_digest() else None
