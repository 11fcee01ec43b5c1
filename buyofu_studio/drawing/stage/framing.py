"""How much of the stage a take needs, so that its dancer fills the view."""

from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats, lengths

_MARGIN = 0.14  # flesh and air around the joints, in body heights


@dataclass(frozen=True)
class Framing:
    middle: Floats = field(
        default_factory=lambda: np.array([0, 0.5, 0])
    )  # of all the space that is danced in
    whole_radius: float = 1.0
    level: float = 0.5  # the height that a following camera looks at
    radius: float = 0.7
    half_width: float = 0.0  # more room to either side, for several dancers

    @property
    def whole(self) -> tuple[Floats, float]:
        return self.middle, self.whole_radius

    def around(self, centre: Floats) -> tuple[Floats, float]:
        """The camera stays level through dips and small jumps, and rises with a dancer who climbs."""
        return np.array([centre[0], max(self.level, float(centre[1]) - 0.15), centre[2]]), self.radius


_known: WeakKeyDictionary[Motion, Framing] = WeakKeyDictionary()


def framing_of(motion: Motion) -> Framing:
    if motion not in _known:
        _known[motion] = _measured(motion)
    return _known[motion]


def is_framed(motion: Motion) -> bool:
    return motion in _known


def _measured(motion: Motion) -> Framing:
    points = motion.body.to_stage(motion.survey())[:, list(motion.body.members)]
    lowest, highest = points.min(axis=(0, 1)), points.max(axis=(0, 1))
    stature = float(np.percentile(np.ptp(points[..., 1], axis=1), 97))
    breadth = float(np.percentile(lengths(np.ptp(points[..., ::2], axis=1)), 80))
    radius = max(stature, breadth) / 2 + _MARGIN
    whole_radius = max(float(lengths(highest - lowest)) / 2 + _MARGIN, radius)
    return Framing((lowest + highest) / 2, whole_radius, stature / 2, radius)
