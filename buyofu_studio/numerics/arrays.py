"""Names for the array types used throughout."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]


def lengths(vectors: Floats) -> Floats:
    """Euclidean lengths along the last axis."""
    squares: Floats = np.einsum("...i,...i->...", vectors, vectors)
    return np.sqrt(squares)


def unit(vectors: Floats) -> Floats:
    """`vectors` scaled to length 1 along the last axis. Zero vectors stay zero."""
    scaled: Floats = vectors / np.maximum(lengths(vectors), 1e-20)[..., None]
    return scaled
