"""Keeping Python's garbage collector out of a short process's way."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_PASSES = 20_000


@contextmanager
def seldom_collected() -> Iterator[None]:
    """numba and SciPy make 200,000 objects that live for good, and passes over them find nothing.

    At Python's usual pace those passes, with the last ones at exit, take a fifth of a short command.
    """
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_PASSES)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
