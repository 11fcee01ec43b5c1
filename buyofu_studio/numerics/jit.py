"""How every compiled kernel is declared."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function`, cached on disk and free of the GIL so that the window keeps moving.

    The cache does not notice edits to other files, so a kernel calls only kernels of its own file.
    """
    return cast(Function, numba.njit(nogil=True, cache=True, error_model="numpy")(function))


def fast_kernel(function: Function) -> Function:
    """A `kernel` whose arithmetic may be reordered to use SIMD. It must never meet NaN or infinity."""
    return cast(Function, numba.njit(nogil=True, cache=True, error_model="numpy", fastmath=True)(function))


@cache
def load_numba() -> None:
    """Do now the half second of loading that numba otherwise leaves for the first kernel's first call."""
    numba.njit(lambda: None)()


def cache_folder() -> Path:
    """Where numba keeps kernels: beside the code or, if that is read-only, among the user's files."""
    return Path(cast(Any, kernel(cache_folder)).stats.cache_path)
