"""Workers in processes of this machine.

The standard pools cannot stop a file half-way, nor say which file a worker died on. Here each
worker has its own pipe and one file at a time, so both are plain.
"""

import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Generic

from threadpoolctl import threadpool_limits

from buyofu_studio.archive.workers.tasks import GLANCE, Result, Task, Work, attempt
from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr

_SPAWN = multiprocessing.get_context("spawn")  # a fork is unsafe beside threads, and Windows has none


class Pool(Generic[Result]):
    """Processes are started as they are needed, and one that dies is replaced."""

    def __init__(self, work: Work[Result], size: int) -> None:
        self.size, self._work = size, work
        self._workers: list[_Worker[Result]] = []
        self._waiting: deque[Task[Result]] = deque()
        self._retried: set[Path] = set()

    def submit(self, path: Path) -> Task[Result]:
        self._waiting.append(Task(path))
        return self._waiting[-1]

    def wait(self) -> None:
        """Move the tasks on, for a moment at most."""
        self._hand_out()
        heard = wait([worker.pipe for worker in self._workers], GLANCE)
        for worker in [worker for worker in self._workers if worker.pipe in heard]:
            try:
                worker.listen()
            except (EOFError, OSError):
                self._bury(worker)
        self._hand_out()

    def close(self) -> None:
        for worker in self._workers:
            worker.stop()

    def _hand_out(self) -> None:
        while self._waiting:
            if idle := next((worker for worker in self._workers if worker.task is None), None):
                idle.begin(self._waiting.popleft())
            elif len(self._workers) < self.size:
                self._workers.append(_Worker(self._work))
            else:
                return

    def _bury(self, worker: "_Worker[Result]") -> None:
        """A file gets a second worker, since the first may have been ended for no fault of the file's."""
        worker.stop()
        self._workers.remove(worker)
        if (task := worker.task) is None:
            return
        if task.path not in self._retried:
            self._retried.add(task.path)
            self._waiting.appendleft(task)
        elif worker.has_spoken:
            task.give_up()
        else:
            raise BuyofuError(tr("The worker processes could not start. Try again with one job."))


class _Worker(Generic[Result]):
    def __init__(self, work: Work[Result]) -> None:
        self.task: Task[Result] | None = None
        self.has_spoken = False
        self.pipe, far_end = _SPAWN.Pipe()
        self._process = _SPAWN.Process(target=_serve, args=(work, far_end), daemon=True)
        with far_end, _interrupts_held():
            self._process.start()

    def begin(self, task: Task[Result]) -> None:
        self.task = task
        with suppress(OSError):  # its death is noticed on listening
            self.pipe.send(task.path)

    def listen(self) -> None:
        share, outcome = self.pipe.recv()
        self.has_spoken = True
        if self.task:
            self.task.share = share
            if outcome is not None:
                self.task.finish(outcome)
                self.task = None

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A process started meanwhile never hears Ctrl+C, which would end its loading with a traceback."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # starting it lets the signal through again
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(work: Work[Result], pipe: Connection) -> None:
    """Ends when the pipe does, so that no worker outlives a program that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to act on
    with suppress(EOFError, OSError):
        while True:
            path = pipe.recv()
            pipe.send((0, None))
            with threadpool_limits(1):  # the other cores have files of their own
                pipe.send((1, attempt(work, path, lambda share: pipe.send((share, None)))))
