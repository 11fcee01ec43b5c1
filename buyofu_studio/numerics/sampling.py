"""An even sample, which keeps work bounded when there are very many things."""

import numpy as np

from buyofu_studio.numerics.arrays import Ints


def spread_indices(size: int, most: int) -> Ints:
    """Up to `most` distinct indices below `size`, each in the middle of an equal share."""
    count = min(size, most)
    return ((np.arange(count) + 0.5) * (size / max(count, 1))).astype(int)
