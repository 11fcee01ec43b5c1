"""Where two dancers differ, as a teacher would compare a pupil with a master."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.track import turned_about_y
from buyofu_studio.numerics.arrays import Floats, Ints, lengths, unit
from buyofu_studio.numerics.interpolation import rows_at
from buyofu_studio.synthesis.style.anatomy import PART_NUMBERS, PELVIS
from buyofu_studio.synthesis.style.mix import BLEND_PARTS

if TYPE_CHECKING:
    from buyofu_studio.synthesis.style.pairing import Pair

_WAY = np.linspace(0, 1, 7)[1:]  # the moments compared between one stop and the next, which is the last
_WEIGHTS = np.array([0.1, 0.1, 0.1, 0.1, 0.1, 0.5])  # the stop pose counts as much as the way to it


@dataclass(frozen=True, eq=False)
class Differences:
    by_part_and_stop: Floats  # (parts, stops) degrees, in the order of `BLEND_PARTS`
    timing: Floats  # (stops,) seconds by which B comes later than its own overall tempo would have it


def differences(pair: "Pair") -> Differences:
    anchors = pair.anchors.astype(float)
    stops = anchors[1:-1]
    timing = (stops[:, 1] - stops[:, 0] * anchors[-1, 1] / anchors[-1, 0]) / pair.a.fps
    if not len(stops):
        return Differences(np.zeros((len(BLEND_PARTS), 0)), timing)
    moments = rows_at(anchors, (np.arange(len(stops))[:, None] + _WAY).ravel())
    by_part = angles_apart(pair, moments)
    return Differences(by_part.reshape(len(BLEND_PARTS), len(stops), len(_WAY)) @ _WEIGHTS, timing)


def angles_apart(pair: "Pair", moments: Floats) -> Floats:
    """`(parts, moments)` degrees between the two's bones at `(moments, 2)` frames. Long ones count more."""
    frames = np.rint(moments).astype(int)
    parents = np.array(pair.a.skeleton.point_parents)
    ends = np.array([point for point in pair.a.body.members if parents[point] in pair.a.body.members], int)
    bones_a, bones_b = (
        points[:, ends] - points[:, parents[ends]]
        for points in (_facing_forward(pair.a, frames[:, 0]), _facing_forward(pair.b, frames[:, 1]))
    )
    angles = np.degrees(2 * np.arcsin(np.minimum(lengths(unit(bones_a) - unit(bones_b)) / 2, 1)))
    parts = pair.parts[parents[ends]]
    parts[parts == PELVIS] = PART_NUMBERS["trunk"]
    # Squared, or the many small bones of the fingers would outweigh the arm.
    weights = (parts == np.arange(len(BLEND_PARTS))[:, None]) * lengths(bones_a[0]) ** 2
    by_part: Floats = weights @ angles.T / np.maximum(weights.sum(axis=1, keepdims=True), 1e-20)
    return by_part


def _facing_forward(motion: Motion, frames: Ints) -> Floats:
    staged = motion.body.to_stage(motion.points(frames))
    return turned_about_y(staged, -motion.body.heading(staged)[:, None])
