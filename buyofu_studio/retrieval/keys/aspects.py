"""The aspects of movement that the `auto` key describes.

Each is a table with a row for every sample, divided by the difference at which two moments stop
looking alike. Lengths are in body heights and times in seconds.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.features import flat, posture, smoothed, velocity
from buyofu_studio.motion.track import Track, turned_about_y
from buyofu_studio.numerics.arrays import Floats, lengths, unit

RATE = 30
_BEAT = RATE / 3  # samples over which recent movement is averaged
_ARMS, _LEGS = [0, 2], [1, 3]
_MIRROR = np.array([-1, 1, 1], np.float32)
_TRUNK, _COLLAR, _HALF_HIPS = 0.29, 0.11, 0.055
_BONES = np.array([[0.18, 0.15], [0.245, 0.245]] * 2, np.float32)
_STILL = 0.1  # a speed that has no direction to speak of


@dataclass(frozen=True, eq=False)
class Figure:
    """Four limbs and their path. On a rig that is not human, a spread of its points stands in for limbs."""

    limbs: Floats  # (samples, 4, 3, 3): left arm, left leg, right arm, right leg, each from the trunk out
    travel: Floats
    heading: Floats

    @classmethod
    def of(cls, track: Track) -> "Figure":
        points = posture(track)
        limbs = points[:, np.arange(12) * points.shape[1] // 12].reshape(-1, 4, 3, 3)
        heading = track.heading.astype(np.float32)
        if not track.body.is_human:
            return cls(limbs, track.travel, heading)
        leg = np.median(lengths(np.diff(limbs[:, _LEGS], axis=2)).sum(axis=2))
        return cls(_of_usual_build(limbs), track.travel * (_BONES[1].sum() / max(leg, 1e-6)), heading)

    def mirrored(self) -> "Figure":
        return Figure(self.limbs[:, [2, 3, 0, 1]] * _MIRROR, self.travel * _MIRROR, -self.heading)

    @cached_property
    def bones(self) -> Floats:
        return unit(np.diff(self.limbs, axis=2))

    @cached_property
    def reach(self) -> Floats:
        """From each limb's root to its end."""
        return self.limbs[:, :, 2] - self.limbs[:, :, 0]

    @cached_property
    def swing(self) -> Floats:
        return _change(self.reach)

    @cached_property
    def drift(self) -> Floats:
        """The hips' velocity to the dancer's left, up and forward."""
        return turned_about_y(_change(self.travel), -self.heading)

    @cached_property
    def sweep(self) -> Floats:
        """The velocity of each limb's end over the stage, so that a planted foot has none."""
        ends = turned_about_y(self.limbs[:, :, 2], self.heading[:, None]) + self.travel[:, None]
        return turned_about_y(_change(ends), -self.heading[:, None])


def _of_usual_build(limbs: Floats) -> Floats:
    """The same directions with the same lengths for everybody, so that build is not taken for movement."""
    left_shoulder, left_hip, right_shoulder, right_hip = np.moveaxis(limbs[:, :, 0], 1, 0)
    neck = _TRUNK * unit(left_shoulder + right_shoulder)
    collar, hip = _COLLAR * unit(left_shoulder - right_shoulder), _HALF_HIPS * unit(left_hip - right_hip)
    roots = np.stack([neck + collar, hip, neck - collar, -hip], axis=1)
    bones = unit(np.diff(limbs, axis=2)) * _BONES[..., None]
    return np.concatenate([roots[:, :, None], bones], axis=2).cumsum(axis=2)


def activity(figure: Figure, limbs: slice = slice(None)) -> Floats:
    """How much each sample counts: waiting before and after an action says little about it."""
    return _recent(flat(figure.sweep[:, limbs])) + _STILL / 2


def body_aspects(figure: Figure) -> dict[str, Floats]:
    limbs, bones, reach = figure.limbs, figure.bones, figure.reach
    swing, drift = figure.swing, figure.drift
    left, right = limbs[:, 0, 0], limbs[:, 2, 0]
    trunk, shoulders = unit(left + right), unit(left - right)
    stride, hands_apart = limbs[:, 1, 2] - limbs[:, 3, 2], lengths(limbs[:, 0, 2] - limbs[:, 2, 2])
    rise, lift = _eased(drift[:, 1], 0.2), _change(drift[:, 1])
    tempo = _log_recent(lengths(_change(swing)), 0.5) - _log_recent(lengths(swing), 0.08)
    pose = _table(bones[:, _ARMS] / 2, bones[:, _LEGS], trunk, shoulders) / 1.6
    return {
        "pose": pose,
        "heights": _table(limbs[:, :, 1:, 1], 0.3 * trunk[:, 1]) / 0.3,
        "shape": _table(reach[..., 1], lengths(reach), stride, hands_apart) / 0.4,
        "stance": _table(_eased(stride, 0.08), rise) / 2,
        "travel": _table(_eased(drift, 0.3), _eased(_change(figure.heading), 1.5)) / 3,
        "flight": _table(_eased(lift, 1.5), rise, _log_recent(lift, 0.3)) / 1.6,
        "tempo": tempo,
        "phase": _table(*(_in_step(swing[:, a], swing[:, b]) for a, b in combinations(range(4), 2))) / 1.6,
        "pose and course": _table(pose, _course(swing, drift)) / 1.3,
        "arm course": _course(swing[:, _ARMS]),
        "leg course": _course(swing[:, _LEGS]),
        "footwork": _course(figure.sweep[:, _LEGS], drift) / 0.8,
    }


def limb_aspect(figure: Figure, limb: int) -> Floats:
    return _table(figure.bones[:, limb] / 0.9, _eased(figure.swing[:, limb], 0.3) / 2)


def finger_aspect(track: Track, side: str) -> Floats | None:
    """How straight each finger is and how fast that changes; None without five fingers that can bend."""
    chains = [list(track.body.fingers.get(f"{side}_{finger}", ())) for finger in FINGERS]
    if min(map(len, chains)) < 3:
        return None
    bones = [np.diff(track.points[:, chain], axis=1) for chain in chains]
    straight = _table(*(lengths(each.sum(axis=1)) / (lengths(each).sum(axis=1) + 1e-9) for each in bones))
    return _table(straight / 0.4, _eased(_change(straight), 0.5) / 3)


def _course(*velocities: Floats) -> Floats:
    """Velocities as shares of their recent size: the same movement, whether done fast or slowly."""
    table = _table(*velocities)
    return table / (_recent(table, 1.5 * _BEAT)[:, None] + _STILL)


def _in_step(a: Floats, b: Floats) -> Floats:
    """1 where two limbs rise and advance together, -1 where they alternate."""
    a, b = a[:, 1:], b[:, 1:]
    together: Floats = smoothed((a * b).sum(axis=1), _BEAT)
    together /= _recent(np.hstack([a, b])) ** 2 / 2 + _STILL**2
    return together


def _recent(table: Floats, samples: float = _BEAT) -> Floats:
    """The root mean square length of the rows around each."""
    return np.sqrt(smoothed(lengths(table) ** 2, samples))


def _log_recent(values: Floats, least: float) -> Floats:
    logarithm: Floats = np.log(np.sqrt(smoothed(values**2, _BEAT)) + least)
    return logarithm


def _eased(values: Floats, knee: float) -> Floats:
    """Linear below `knee` and logarithmic above it."""
    eased: Floats = np.arcsinh(values / knee)
    return eased


def _change(values: Floats) -> Floats:
    return velocity(smoothed(values, 1), RATE)


def _table(*columns: Floats) -> Floats:
    return np.hstack([flat(column) for column in columns])
