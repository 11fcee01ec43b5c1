"""Slow work, done one job at a time on a background thread, with progress and cancel."""

import sys
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.progress import CancelledError, Progress
from buyofu_studio.warm_up import Kernels, ensure_compiled

Result = TypeVar("Result")
_REPORT_MS = 60
_STACK_BYTES = 16 * 2**20  # a thread's default on macOS is too small for BLAS


@dataclass(frozen=True)
class Job(Generic[Result]):
    title: str
    work: Callable[[Progress], Result]  # runs in the background, and touches no widget
    then: Callable[[Result], None]  # runs on the GUI thread, unless the job was cancelled
    key: object = None  # a newer job with the same key cancels this one
    kernels: Kernels | None = None  # the family of kernels that `work` needs
    discard: Callable[[Result], None] | None = None  # releases a result that a cancel came too late to stop


class _Worker(QThread):
    def __init__(self, job: Job[Any], parent: QObject) -> None:
        super().__init__(parent)
        self.job, self.cancelled = job, False
        self.results: list[Any] = []
        self.error: Exception | None = None
        self.report = job.title, 0.0
        self.setStackSize(_STACK_BYTES)

    def run(self) -> None:
        try:
            if self.job.kernels:
                preparing = tr("Getting ready (first use only)…")
                ensure_compiled(self.job.kernels, lambda share: self._report(preparing, share))
            self._report(self.job.title, 0)
            self.results.append(self.job.work(lambda share: self._report(self.job.title, share)))
        except CancelledError:
            pass
        except Exception as error:
            self.error = error

    def _report(self, title: str, share: float) -> None:
        if self.cancelled:
            raise CancelledError
        self.report = title, share


class Jobs(QObject):
    progressed = Signal(str, float)
    busy_changed = Signal(bool)
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: deque[Job[Any]] = deque()
        self._worker: _Worker | None = None
        self._is_shut = False
        # A progress bar repaints the window at once, so it is moved at our pace and not at the job's.
        self._reporter = QTimer(self, interval=_REPORT_MS)
        self._reporter.timeout.connect(self._pass_on_progress)

    @property
    def is_busy(self) -> bool:
        return self._worker is not None

    def submit(self, job: Job[Any], *, urgent: bool = False) -> None:
        if self._is_shut:
            return
        if job.key is not None:
            self._cancel_where(lambda other: other.key == job.key)
        self._waiting.insert(0 if urgent else len(self._waiting), job)
        if not self.is_busy:
            self._start_next()

    def cancel_all(self) -> None:
        self._cancel_where(lambda job: True)

    def shut_down(self) -> None:
        self._is_shut = True
        self.cancel_all()
        if self._worker:
            self._worker.wait()
            self._finish()

    def _cancel_where(self, matches: Callable[[Job[Any]], bool]) -> None:
        self._waiting = deque(job for job in self._waiting if not matches(job))
        if self._worker and matches(self._worker.job):
            self._worker.cancelled = True

    def _start_next(self) -> None:
        self._worker = _Worker(self._waiting.popleft(), self) if self._waiting else None
        if self._worker:
            self._worker.finished.connect(self._finish)
            self._worker.start()
            self._reporter.start()
        else:
            self._reporter.stop()
        self.busy_changed.emit(self.is_busy)

    def _pass_on_progress(self) -> None:
        if self._worker:
            self.progressed.emit(*self._worker.report)

    def _finish(self) -> None:
        worker = self._worker
        if worker is None:
            return
        worker.wait()
        try:
            self._hand_over(worker)
        except BuyofuError as error:
            self.failed.emit(str(error))
        except MemoryError:
            self.failed.emit(tr("There is not enough memory for this. Close other programs and try again."))
        except Exception as error:
            sys.excepthook(type(error), error, error.__traceback__)
        finally:
            worker.deleteLater()
            self._start_next()

    @staticmethod
    def _hand_over(worker: _Worker) -> None:
        if worker.error and not worker.cancelled:
            raise worker.error
        receiver = worker.job.discard if worker.cancelled else worker.job.then
        if receiver and worker.results:
            receiver(worker.results.pop())
