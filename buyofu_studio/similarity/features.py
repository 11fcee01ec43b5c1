"""What is compared at each moment: a row of length 1, alike wherever the same step is danced."""

from collections.abc import Sequence

import numpy as np

from buyofu_studio.motion.body_map import ARM, LEG
from buyofu_studio.motion.features import flat, posture, smoothed, travel_velocity, velocity
from buyofu_studio.motion.hands.standard_hand import bone_axes, finger_points
from buyofu_studio.motion.track import Track
from buyofu_studio.numerics.arrays import Floats, lengths, unit

_MIRROR = np.array([-1, 1, 1], np.float32)
_HANGING = np.array([0, -1, 0], np.float32)
_BLUR, _TRAVEL_BLUR, _PACE_BLUR = 0.05, 0.07, 0.25  # seconds
# The share of a take's mean pose that is put down to the dancer's build and the rig. The rest stays in,
# so that a take of one step, or of one held pose, is not emptied.
_HABIT = 0.8
_SLOW = 0.2  # radians per second, under which a bone's pace is hardly told from rest
# Each cue is scaled to its usual size in the take, which removes vigour, and then has this weight.
_POSE, _MOVEMENT, _PACE, _TRAVEL = 1.0, 0.9, 0.4, 0.55
_LEAST_POSE, _LEAST_MOVEMENT, _LEAST_PACE, _LEAST_TRAVEL = 0.1, 0.2, 0.3, 0.1  # so that noise stays small
_SLIGHT = 0.7  # moments that depart from the usual by less than this all look alike

_HALF_CLOSED = finger_points(bone_axes(np.tile([0.0, 0, 30], (1, 5, 3, 1))))[0, :, -1]
_SLIGHT_SHAPE, _SLIGHT_FINGER_SPEED = 0.1, 0.3  # in hand lengths, and per second
_FINGER_MOVEMENT = 0.5  # a hand's shape weighs 1


def body_rows(track: Track, roles: Sequence[str], *, travels: bool, mirrored: bool) -> Floats:
    """The limbs that end in `roles`, or with none a figure's points. For a mirror image, swap their sides."""
    bones = _bones(track, roles, travels, mirrored) if roles else posture(track) - posture(track).mean(axis=0)
    pose = smoothed(bones, _BLUR * track.rate)
    movement = velocity(pose, track.rate)
    pace = np.log(smoothed(lengths(movement), _PACE_BLUR * track.rate) + _SLOW)
    cues = [
        _POSE * _scaled(flat(pose - _HABIT * pose.mean(axis=0)), _LEAST_POSE),
        _MOVEMENT * _scaled(flat(movement), _LEAST_MOVEMENT),
        _PACE * _scaled(pace - pace.mean(axis=0), _LEAST_PACE),
    ]
    if travels:
        travel = smoothed(travel_velocity(track), _TRAVEL_BLUR * track.rate)
        cues.append(_TRAVEL * _scaled(travel * _MIRROR if mirrored else travel, _LEAST_TRAVEL))
    return _direction(np.hstack(cues), _SLIGHT)


def hand_rows(track: Track, side: str) -> Floats:
    """The fingertips of a right hand, from where they are when it is half closed, and how they move."""
    tips = track.points[:, [chain[-1] for chain in track.body.fingers.values()]]
    offsets = (tips * _MIRROR if side == "left" else tips) - _HALF_CLOSED / track.body.height
    shape = smoothed(flat(offsets), _BLUR * track.rate) / offsets.shape[1] ** 0.5
    movement = _direction(velocity(shape, track.rate), _SLIGHT_FINGER_SPEED)
    return unit(np.hstack([_FINGER_MOVEMENT * movement, _direction(shape, _SLIGHT_SHAPE)]))


def chain_to(role: str) -> list[str]:
    """The joints from the top of a limb down to `role`."""
    side, joint = role.split("_")
    limb = ARM if joint in ARM else LEG
    return [f"{side}_{name}" for name in limb[: limb.index(joint) + 1]]


def _bones(track: Track, roles: Sequence[str], with_trunk: bool, mirrored: bool) -> Floats:
    """`(samples, bones, 3)`: how far each bone's direction is from that of a dancer who stands at ease."""
    ends = dict.fromkeys(joint for role in roles for joint in chain_to(role)[1:])
    bones = [unit(np.diff(track.of(chain_to(end)[-2:]), axis=1))[:, 0] - _HANGING for end in ends]
    if shoulders := [role for role in roles if role.endswith("shoulder")] if with_trunk else []:
        first, second = np.moveaxis(track.of(shoulders), 1, 0)
        across = np.array([-1 if mirrored else 1, 0, 0], np.float32)
        bones += [unit(first + second) + _HANGING, unit(first - second) - across]
    return np.stack(bones, axis=1) * (_MIRROR if mirrored else 1)


def _scaled(cue: Floats, least: float) -> Floats:
    return cue / float(np.sqrt(np.mean(lengths(cue) ** 2) + least**2))


def _direction(vectors: Floats, slight: float) -> Floats:
    """Which way `vectors` point, whatever their size. Those shorter than `slight` all look alike."""
    return unit(np.column_stack([vectors.astype(np.float32), np.full(len(vectors), slight, np.float32)]))
