"""Which channel of a table moves which angle of the standard hand, and by how much."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from buyofu_studio.motion.body.joint_names import meaning_of
from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.channels import FLEXION, SPREAD, Channels, angle_of, joint_of
from buyofu_studio.numerics.arrays import Floats

_SHAPE = (len(FINGERS), 3, 3)
_FULL_BEND = np.array([[45, 45, 55], *[[80, 95, 60]] * 4])  # degrees at the top of a raw sensor's range
_FAN = np.array([0, 6, 0, -5, -12])  # degrees of spread in straight fingers, where it was not measured
_LAST_JOINT_FOLLOWS = 2 / 3
_THUMB_WIDE_OPEN, _THUMB_BASE_FOLLOWS = 70, 0.7
_LEAST_RANGE = 0.25  # of the usual sensor's: a still sensor's noise must not become a full bend


@dataclass(frozen=True, eq=False)
class Wiring:
    """The 45 angles are `values @ gains + offsets`."""

    gains: Floats  # (channels, 45)
    offsets: Floats  # (45,)

    def angles(self, values: Floats) -> Floats:
        angles: Floats = (values @ self.gains + self.offsets).astype(np.float32)
        return angles.reshape(-1, *_SHAPE)


def sides_of(channels: Channels) -> list[str]:
    """The hands that the fingers' channels name, the right first. It is the right if they name none."""
    named = {
        meaning_of(name).side for name, finger in zip(channels.names, channels.fingers, strict=True) if finger
    }
    return [side for side in ("right", "left") if side in named] or ["right"]


def wiring_of(channels: Channels, side: str) -> Wiring:
    gains, offsets = np.zeros((len(channels.names), *_SHAPE)), np.zeros(_SHAPE)
    wires = list(_wires(channels, side))
    if channels.are_angles:
        for column, finger, joint, angle in wires:
            gains[column, finger, joint, angle] = 1
        _read_thumb_base(channels.values, gains, offsets)
    elif bends := [wire for wire in wires if wire[3] == FLEXION]:
        low, high = np.percentile(channels.values, [1, 99], axis=0)
        usual = np.median((high - low)[[column for column, *_ in bends]])
        ranges = np.maximum(high - low, _LEAST_RANGE * usual)
        for column, finger, joint, angle in bends:
            gain = _FULL_BEND[finger, joint] / ranges[column] if ranges[column] else 0
            gains[column, finger, joint, angle], offsets[finger, joint, angle] = gain, -gain * low[column]
    _fill_in(gains, offsets)
    return Wiring(gains.reshape(len(gains), -1), offsets.ravel())


def _wires(channels: Channels, side: str) -> Iterator[tuple[int, int, int, int]]:
    """Column, finger, joint and angle. Channels that name no joint follow the finger from palm to tip."""
    has_both = len(sides_of(channels)) > 1
    for finger, finger_name in enumerate(FINGERS):
        own = {
            column: name
            for column, name in enumerate(channels.names)
            if channels.fingers[column] == finger_name and (not has_both or meaning_of(name).side == side)
        }
        places: dict[tuple[int, int], int] = {}
        for column, name in own.items():
            if (joint := joint_of(name)) is not None:
                places.setdefault((joint, angle_of(name)), column)
            elif angle_of(name) != FLEXION:
                places.setdefault((0, angle_of(name)), column)
        if loose := [n for n, name in own.items() if joint_of(name) is None and angle_of(name) == FLEXION]:
            for joint in range(3):
                places.setdefault((joint, FLEXION), loose[min(joint, len(loose) - 1)])
        yield from ((column, finger, joint, angle) for (joint, angle), column in places.items())


def _read_thumb_base(values: Floats, gains: Floats, offsets: Floats) -> None:
    """Given one angle for the thumb's base, some devices mean its bend and others how far it stands out.

    The reading is chosen under which the base closes as the outer joints do.
    """
    thumb = gains[:, 0, :, FLEXION]
    if gains[:, 0, 0, SPREAD].any() or not thumb.any(axis=0).all():
        return
    base, expected = values @ thumb[:, 0], _THUMB_BASE_FOLLOWS * (values @ thumb[:, 1:].sum(axis=1))
    if np.abs(_THUMB_WIDE_OPEN - base - expected).mean() < np.abs(base - expected).mean():
        thumb[:, 0] *= -1
        offsets[0, 0, FLEXION] = _THUMB_WIDE_OPEN


def _fill_in(gains: Floats, offsets: Floats) -> None:
    """A last joint follows the one before it, and fingers fan out as they straighten."""
    for finger, fan in enumerate(_FAN):
        own, rest = gains[:, finger], offsets[finger]
        if not own[:, 2, FLEXION].any():
            own[:, 2, FLEXION] = _LAST_JOINT_FOLLOWS * own[:, 1, FLEXION]
            rest[2, FLEXION] = _LAST_JOINT_FOLLOWS * rest[1, FLEXION]
        if not own[:, 0, SPREAD].any():
            own[:, 0, SPREAD] = -fan / 90 * own[:, 0, FLEXION]
            rest[0, SPREAD] = fan * (1 - rest[0, FLEXION] / 90)
