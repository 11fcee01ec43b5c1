"""How long work reports its progress and is cancelled."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called with the share done, from 0 to 1. It cancels the work by raising."""


class CancelledError(Exception):
    """Raised by a `Progress` callback to stop the work that called it."""


def silent(share: float) -> None:
    """The `Progress` of a caller that is not watching."""


def within(progress: Progress, start: float, end: float) -> Progress:
    """The `Progress` of a step that takes the whole from `start` to `end`."""
    return lambda share: progress(start + share * (end - start))


def nth_of(progress: Progress, index: int, count: int) -> Progress:
    """The `Progress` of one of `count` equal steps."""
    return within(progress, index / count, (index + 1) / count)
