"""What a library keeps about one recording."""

from dataclasses import dataclass

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.retrieval.keys.auto_key import auto_keys
from buyofu_studio.retrieval.keys.som_key import has_som_key, som_key

_WINDOW = 4.0  # seconds; windows overlap by half
_SHORT = 1.5 * _WINDOW  # a clip of up to this length is its own window


@dataclass(frozen=True, eq=False)
class Description:
    keys: dict[str, Floats]  # by method; one that cannot apply is absent
    windows: Floats  # (windows, dimensions) `auto` keys of short stretches
    window_frames: Ints  # (windows, 2) start and end of each, end exclusive


def describe(motion: Motion, progress: Progress = silent) -> Description:
    frames = _window_frames(motion)
    found = auto_keys(motion, np.vstack([[0, len(motion)], frames]), within(progress, 0, 0.8))
    keys = {"auto": found[0]}
    if has_som_key(motion):
        keys["som"] = som_key(motion, within(progress, 0.8, 1))
    return Description(keys, found[1:], frames)


def key_of(motion: Motion, method: str, progress: Progress = silent) -> Floats:
    """The key of a query. Raises `BuyofuError` where the method cannot apply."""
    if method == "som":
        return som_key(motion, progress)
    key: Floats = auto_keys(motion, np.array([[0, len(motion)]]), progress)[0]
    return key


def _window_frames(motion: Motion) -> Ints:
    if motion.seconds <= _SHORT:
        return np.zeros((0, 2), int)
    length = max(1, round(_WINDOW * motion.fps))
    count = int(np.ceil(2 * len(motion) / length)) - 1
    starts = np.unique(np.rint(np.linspace(0, len(motion) - length, count)).astype(int))
    return np.column_stack([starts, starts + length])
