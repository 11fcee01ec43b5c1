"""Making a gesture natural without a snap where one finger slips past another."""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import gaussian_filter1d

from buyofu_studio.motion.channels import Channels
from buyofu_studio.motion.hands.limits import naturalised
from buyofu_studio.numerics.arrays import Floats, lengths
from buyofu_studio.progress import Progress

_ALLOWED = 1.3  # peak acceleration, to that of the gesture as generated
_GENTLE = 1000  # degrees a second squared: always allowed
_EARLY, _BLUR, _LAST_BLUR = 0.2, 0.07, 0.04  # seconds
_TRIES = 3


def eased(channels: Channels, progress: Progress) -> Channels:
    """`naturalised`. Where that jolts, fingers give way earlier and come back later.

    If no way round is found, smoothness wins, and the fingers brush through each other for a moment.
    """
    allowed = max(_ALLOWED * _jolt(channels), _GENTLE)

    def changed(change: Floats, blur: float) -> Channels:
        change = gaussian_filter1d(change, blur * channels.fps, axis=0, mode="nearest")
        return replace(channels, values=channels.values + change)

    mended = naturalised(channels)
    for index in range(_TRIES):
        progress((index + 1) / (_TRIES + 1))
        if _jolt(mended) <= allowed:
            return mended
        change = _widened(mended.values - channels.values, round(_EARLY * channels.fps))
        mended = naturalised(changed(change, _BLUR))
    return mended if _jolt(mended) <= allowed else changed(mended.values - channels.values, _LAST_BLUR)


def _jolt(channels: Channels) -> float:
    return float(np.abs(np.diff(channels.values, 2, axis=0)).max(initial=0)) * channels.fps**2


def _widened(change: Floats, reach: int) -> Floats:
    """Each frame takes the largest change within `reach` frames of it."""
    sizes = sliding_window_view(np.pad(lengths(change), reach, constant_values=-1), 2 * reach + 1)
    widened: Floats = change[np.arange(len(change)) + sizes.argmax(axis=1) - reach]
    return widened
