"""The paths that a dancer's joints draw around the hips, and the strokes that they are cut into."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.body_map import ARM, LEG, SIDES, BodyMap
from buyofu_studio.motion.features import smoothed
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.motion.track import Track, track_of
from buyofu_studio.numerics.arrays import Floats, unit
from buyofu_studio.numerics.cutting.edges import spaced_edges
from buyofu_studio.numerics.cutting.turning_points import turning_points
from buyofu_studio.progress import Progress, silent
from buyofu_studio.segmentation.limbs.variant import FULL, Variant

LIMB_PARTS = tuple(f"{side}_{joint}" for joint in ("wrist", "elbow", "knee", "foot") for side in SIDES)

_RATE = 30.0
_BLUR = 0.04  # seconds
_STILL = 0.02  # body heights per second
_ROUNDING = 1e-6  # body heights: a step this short is the arithmetic's, not the dancer's
_TREMOR = 0.01  # body heights
# In body heights: how far each joint of one standard body is from the one before, starting between the hips.
_BONES = {"shoulder": 0.31, "elbow": 0.18, "wrist": 0.14, "hip": 0.055, "knee": 0.245, "foot": 0.245}

Bounds = tuple[int, int]
"""A start and an exclusive end, in the take's frames."""


@dataclass(frozen=True, eq=False)
class Paths:
    joints: Mapping[str, Floats]  # by role: (samples, 3) in body heights
    rate: float
    fps: float
    frame_count: int
    variant: Variant

    def has(self, part: str) -> bool:
        return all(role in self.joints for role in PARTS[part].roles)

    def limb_parts(self) -> list[str]:
        """Those of the eight parts that this body has. Raises `BuyofuError` if it has none."""
        if found := [part for part in LIMB_PARTS if self.has(part)]:
            return found
        raise BuyofuError(
            tr("No arms or legs were recognised in this take, so it cannot be read limb by limb.")
        )

    def cut(self, part: str, shortest: float | None = None, most: int | None = None) -> list[Bounds]:
        """The strokes of a wrist, elbow, knee or foot. They cover the take. `shortest` is in seconds."""
        still = _STILL / self.rate if self.variant.smoothing else _ROUNDING
        edges = turning_points(self.joints[part], still, _TREMOR, forgiving=self.variant.forgiving_cuts)
        cuts = (edges[1:-1] * (self.fps / self.rate) + 1e-6).astype(int).tolist()
        return list(pairwise(spaced_edges(cuts, self.frame_count, (shortest or 0) * self.fps, most)))

    def strokes(self, part: str, bounds: Iterable[Bounds]) -> list[Floats]:
        """The part's path through each stretch, `(samples, 3 × joints)`, scaled as if of one joint."""
        roles, step = PARTS[part].roles, self.rate / self.fps
        path = np.hstack([self.joints[role] for role in roles]) / len(roles) ** 0.5
        return [
            path[min(round(start * step), len(path) - 1) : round(end * step) + 1] for start, end in bounds
        ]


def has_part(body: BodyMap, part: str) -> bool:
    """Whether every limb that the part belongs to was recognised."""
    limbs = ([f"{side}_{joint}" for joint in limb] for side in SIDES for limb in (ARM, LEG))
    return all(body.has(*limb) for limb in limbs if set(limb) & set(PARTS[part].roles))


# Every part of every run asks for the same takes, and posing a long one takes seconds.
_remembered: WeakKeyDictionary[Motion, dict[Variant, Paths]] = WeakKeyDictionary()


def paths_of(motion: Motion, variant: Variant = FULL, progress: Progress = silent) -> Paths:
    known = _remembered.setdefault(motion, {})
    if variant not in known:
        track = track_of(motion, min(_RATE, motion.fps), progress)
        joints = {
            role: smoothed(path, _BLUR * track.rate) if variant.smoothing else path
            for side in SIDES
            for limb in (ARM, LEG)
            for role, path in _limb(track, side, limb, variant.standard_body).items()
        }
        known[variant] = Paths(joints, track.rate, motion.fps, len(motion), variant)
    return known[variant]


def _limb(track: Track, side: str, limb: tuple[str, ...], standard_body: bool) -> dict[str, Floats]:
    """Its joints' paths. Unlike standardising, giving it standard bones keeps a small movement small."""
    roles = [f"{side}_{joint}" for joint in limb]
    if not track.body.has(*roles):
        return {}
    points = track.of(roles)
    if standard_body:
        bones = np.array([_BONES[joint] for joint in limb], np.float32)[:, None]
        points = np.cumsum(unit(np.diff(points, axis=1, prepend=np.float32(0))) * bones, axis=1)
    return {role: points[:, index] for index, role in enumerate(roles)}
