"""A take as a row of numbers for each moment, alike wherever the same step is danced."""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.body_map import ARM, LEG
from buyofu_studio.motion.features import flat, posture, smoothed, travel_velocity, velocity
from buyofu_studio.motion.hands.conversions import hand_motion, has_hand
from buyofu_studio.motion.hands.standard_hand import bone_axes, finger_points
from buyofu_studio.motion.parts import HAND_SIDES, PARTS
from buyofu_studio.motion.track import Track, track_of
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.numerics.arrays import Floats, unit
from buyofu_studio.progress import Progress, silent

RATE = 20.0
_MIRROR = np.array([-1, 1, 1], np.float32)
_OTHER_SIDE = {"left": "right", "right": "left"}
_CARRYING_PARTS = (WHOLE_BODY, "lower_body")  # to which travelling and turning belong
_BLUR = 0.05 * RATE
_HANGING = np.array([0, -1, 0], np.float32)
_BONE = 0.22  # body heights: the length given to every bone of a limb
_TURNING_RADIUS = 0.15  # body heights, at which turning is counted as travel
_SLIGHT_POSE, _SLIGHT_SPEED = 0.1, 0.1  # in body heights, and per second
_POSE_WEIGHT, _TRAVEL_WEIGHT = 0.7, 0.7  # the limbs' movement weighs 1
_HALF_CLOSED = finger_points(bone_axes(np.tile([0.0, 0, 30], (1, 5, 3, 1))))[0, :, -1]
_SLIGHT_FINGER_SPEED, _FINGER_SPEED_WEIGHT = 0.3, 0.5  # hand lengths per second; a hand's pose weighs 1

_traces: WeakKeyDictionary[Motion, dict[tuple[str, bool], "Trace"]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Trace:
    rows: Floats  # (samples, dimensions) float32, each of length 1
    frames_per_sample: float

    def compares_with(self, other: "Trace") -> bool:
        return self.rows.shape[1:] == other.rows.shape[1:]

    def samples(self, start: float, end: float) -> tuple[int, int]:
        """The samples nearest to these frames: always at least one."""
        first = min(max(round(start / self.frames_per_sample), 0), len(self.rows) - 1)
        return first, min(max(round(end / self.frames_per_sample), first + 1), len(self.rows))

    def stretch(self, start: float, end: float) -> Floats:
        return self.rows[slice(*self.samples(start, end))]


def trace_of(motion: Motion, part: str, mirrored: bool = False, progress: Progress = silent) -> Trace:
    """Kept for as long as `motion` lives. Raises `BuyofuError` if the take has no such part."""
    known = _traces.setdefault(motion, {})
    if (part, mirrored) not in known:
        if part in HAND_SIDES:
            side = _hand_side(part, mirrored)
            rows = _hand_rows(track_of(hand_motion(motion, side), RATE, progress), side)
        else:
            roles = _roles(motion, part, mirrored)
            rows = _rows(track_of(motion, RATE, progress), roles, part in _CARRYING_PARTS, mirrored)
        known[part, mirrored] = Trace(rows, motion.fps / RATE)
    return known[part, mirrored]


def has_part(motion: Motion, part: str, mirrored: bool = False) -> bool:
    """Any figure has a whole body, but only one with left and right limbs has a mirror image."""
    if part in HAND_SIDES:
        return has_hand(motion, _hand_side(part, mirrored))
    joints = [joint for role in _part_roles(part, mirrored) for joint in _chain_to(role)]
    return (part == WHOLE_BODY and not mirrored) or motion.body.has(*joints)


def _roles(motion: Motion, part: str, mirrored: bool) -> Sequence[str]:
    """The roles to read; none for the whole of a figure that is not human."""
    if not has_part(motion, part, mirrored):
        raise BuyofuError(tr("This part of the body was not found in the take. Use the whole body."))
    roles = _part_roles(part, mirrored)
    return roles if motion.body.has(*roles) else ()


def _part_roles(part: str, mirrored: bool) -> Sequence[str]:
    if part not in PARTS:
        raise BuyofuError(
            tr('There is no part "{name}". Choose from: {known}.', name=part, known=", ".join(PARTS))
        )
    if not mirrored:
        return PARTS[part].roles
    return [f"{_OTHER_SIDE[side]}_{joint}" for side, joint in (role.split("_") for role in PARTS[part].roles)]


def _rows(track: Track, roles: Sequence[str], carries: bool, mirrored: bool) -> Floats:
    points = _limb_offsets(track, roles) if roles else posture(track) - posture(track).mean(axis=0)
    travel, turning = travel_velocity(track), velocity(track.heading, RATE)
    if mirrored:
        points, travel, turning = points * _MIRROR, travel * _MIRROR, -turning
    pose = smoothed(flat(points), _BLUR) / points.shape[1] ** 0.5
    cues = [_direction(velocity(pose, RATE), _SLIGHT_SPEED), _POSE_WEIGHT * _direction(pose, _SLIGHT_POSE)]
    if carries:
        carriage = smoothed(np.column_stack([travel, _TURNING_RADIUS * turning]), _BLUR)
        cues.append(_TRAVEL_WEIGHT * _direction(carriage, _SLIGHT_SPEED))
    return np.ascontiguousarray(unit(np.hstack(cues)), np.float32)


def _hand_side(part: str, mirrored: bool) -> str:
    return _OTHER_SIDE[HAND_SIDES[part]] if mirrored else HAND_SIDES[part]


def _hand_rows(track: Track, side: str) -> Floats:
    """The fingertips of a right hand, from where they are when it is half closed, and how they move."""
    tips = track.points[:, [chain[-1] for chain in track.body.fingers.values()]]
    offsets = (tips * _MIRROR if side == "left" else tips) - _HALF_CLOSED / track.body.height
    pose = smoothed(flat(offsets), _BLUR) / offsets.shape[1] ** 0.5
    movement = _direction(velocity(pose, RATE), _SLIGHT_FINGER_SPEED)
    cues = [_FINGER_SPEED_WEIGHT * movement, _direction(pose, _SLIGHT_POSE)]
    return np.ascontiguousarray(unit(np.hstack(cues)), np.float32)


def _limb_offsets(track: Track, roles: Sequence[str]) -> Floats:
    """How far each joint is from where it would hang at rest, on limbs of one length for every dancer."""
    offsets = []
    for role in roles:
        if bones_above := _chain_to(role)[:-1]:
            bones = unit(np.diff(track.of([*bones_above, role]), axis=1))
            offsets.append(_BONE * (bones - _HANGING).sum(axis=1))
        else:
            place = track.of([role])[:, 0]
            offsets.append(place - np.median(place, axis=0))
    return np.stack(offsets, axis=1)


def _chain_to(role: str) -> list[str]:
    """The joints from the top of a limb down to `role`."""
    side, joint = role.split("_")
    limb = ARM if joint in ARM else LEG
    return [f"{side}_{name}" for name in limb[: limb.index(joint) + 1]]


def _direction(vectors: Floats, slight: float) -> Floats:
    """Which way `vectors` point, whatever their size. Those shorter than `slight` all look alike."""
    return unit(np.column_stack([vectors, np.full(len(vectors), slight)]).astype(np.float32))
