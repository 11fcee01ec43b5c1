"""What methods compare: a few points of the body, and how fast they move."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from buyofu_studio.motion.body_map import ARM, LEG, SIDES, BodyMap
from buyofu_studio.motion.track import Track, turned_about_y
from buyofu_studio.numerics.arrays import Floats, lengths, unit
from buyofu_studio.numerics.sampling import spread_indices

_LIMB_ROLES = tuple(f"{side}_{joint}" for side in SIDES for limb in (ARM, LEG) for joint in limb)
_MOST_POINTS = 24
_AT_REST = 0.05  # body heights per second: anything slower is hardly told from standing still


def key_points(body: BodyMap) -> list[int]:
    """The twelve joints of the limbs, which mean the same on every human rig; on other rigs, a spread."""
    if body.is_human:
        return [body.roles[role] for role in _LIMB_ROLES]
    return [body.members[index] for index in spread_indices(len(body.members), _MOST_POINTS)]


def posture(track: Track) -> Floats:
    """`(samples, points, 3)` key points, seen from the hips. A lone point has only its path to show."""
    points: Floats = track.points[:, key_points(track.body)]
    if not track.body.is_human and np.abs(points).max() < 1e-6:
        points = (track.travel - track.travel.mean(axis=0))[:, None]
    return points


def bone_directions(track: Track) -> Floats:
    """`(samples, bones, 3)` directions of limbs and trunk. Unlike angles, they owe nothing to the rig."""
    if not track.body.is_human:
        return unit(posture(track))
    limbs = posture(track).reshape(len(track), 4, 3, 3)
    left_shoulder, right_shoulder = limbs[:, 0, 0], limbs[:, 2, 0]
    trunk = np.stack([left_shoulder + right_shoulder, left_shoulder - right_shoulder], axis=1)
    return unit(np.concatenate([np.diff(limbs, axis=2).reshape(len(track), 8, 3), trunk], axis=1))


def travel_velocity(track: Track) -> Floats:
    """`(samples, 3)` body heights per second, to the dancer's left, up and forward."""
    return turned_about_y(velocity(track.travel, track.rate), -track.heading)


def pace(change: Floats, samples: float) -> Floats:
    """The logarithm of recent speed, so that a small limb starting to move counts as much as a large one."""
    logarithm: Floats = np.log(smoothed(np.abs(change), samples) + _AT_REST)
    return logarithm


def velocity(values: Floats, rate: float) -> Floats:
    """Change per second along the first axis."""
    if len(values) < 2:
        return np.zeros_like(values)
    change: Floats = np.gradient(values, axis=0) * rate
    return change


def speeds(values: Floats, rate: float) -> Floats:
    return lengths(velocity(values, rate))


def smoothed(values: Floats, samples: float) -> Floats:
    """`values` under a Gaussian of this width along the first axis."""
    blurred: Floats = gaussian_filter1d(values, max(samples, 1e-3), axis=0, mode="reflect")
    return blurred


def flat(values: Floats) -> Floats:
    """One row for each sample."""
    return values.reshape(len(values), -1)
