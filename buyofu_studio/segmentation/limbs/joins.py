"""Where one movement gives way to the next: the strokes there belong to neither, so they stay unknown."""

from collections.abc import Collection, Sequence

import numpy as np
from scipy.ndimage import find_objects, label

from buyofu_studio.motion.features import smoothed
from buyofu_studio.notation import Segment

_AGREEMENT = 0.5  # share of the limbs
_BLUR = 0.25  # seconds
_LONGEST_JOIN = 2.5  # seconds: anything longer is an unknown movement, with a join at each end
_MARGIN = 0.5  # seconds at each end of the take, where strokes are unknown because they are cut short


def find_joins(tiers: Collection[Sequence[Segment]], fps: float) -> tuple[int, ...]:
    """The frames at which most of these gapless tiers are unknown together."""
    unknown = np.mean(
        [np.repeat([one.code is None for one in tier], [one.length for one in tier]) for tier in tiers],
        axis=0,
    )
    joins: list[int] = []
    for (run,) in find_objects(label(smoothed(unknown, _BLUR * fps) >= _AGREEMENT)[0]):
        if run.stop - run.start > _LONGEST_JOIN * fps:
            joins += [run.start, run.stop]
        elif run.start > 0 and run.stop < len(unknown):
            joins.append((run.start + run.stop) // 2)
    return tuple(int(join) for join in joins if _MARGIN * fps < join < len(unknown) - _MARGIN * fps)
