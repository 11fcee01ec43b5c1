"""Keeping a hand natural: joints within their limits, and fingers out of each other."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from buyofu_studio.motion.channels import FLEXION, SPREAD, Channels
from buyofu_studio.motion.hands.standard_hand import REST_AXES, bone_axes, finger_points
from buyofu_studio.motion.hands.wiring import Wiring, sides_of, wiring_of
from buyofu_studio.numerics.arrays import Bools, Floats, Ints, lengths, unit

# Degrees of twist, spread and flexion at each joint, from the palm outwards.
_THUMB = [
    [(-60, 60), (-60, 60), (-35, 75)],
    [(-20, 20), (-35, 35), (-25, 75)],
    [(-10, 10), (-20, 20), (-30, 90)],
]
_FINGER = [
    [(-20, 20), (-35, 35), (-35, 100)],
    [(-8, 8), (-10, 10), (-10, 115)],
    [(-8, 8), (-10, 10), (-15, 90)],
]
_LIMITS = np.array([_THUMB, *[_FINGER] * 4], float).reshape(-1, 2)

# Centimetres. A capsule is a finger's firm core: flesh gives, so fingers may press on each other.
_RADII = np.array([[0.85, 0.8, 0.7], *[[0.7, 0.65, 0.6]] * 3, [0.65, 0.6, 0.55]]).ravel()
_CLEARANCE = 0.05
_PAIRS = np.array([(a, b) for a in range(15) for b in range(a + 1, 15) if a // 3 != b // 3]).T
_BLOCK = 2048  # frames
_BLURS = (0.1, 0.1, 0.07, 0.07, 0.05, 0.05, 0.03, 0.03)  # seconds, for each round of smoothing
_MOST_PUSHES, _LONGEST_PUSH = 30, 4.0  # degrees


@dataclass(frozen=True, eq=False)
class _Contacts:
    frames: Ints
    bones: Ints  # (2, contacts), numbered finger by finger
    places: Floats  # (2, contacts, 3) where each bone is nearest to the other
    depths: Floats


def intersections(channels: Channels) -> int:
    """Pairs of bones of different fingers that pass through each other, summed over the frames.

    Raw sensors do not say where the fingers are, so they have none.
    """
    if not channels.are_angles:
        return 0
    return sum(
        len(
            _contacts(
                finger_points(bone_axes(wiring.angles(channels.values[start : start + _BLOCK]))), 0
            ).frames
        )
        for wiring in _wirings(channels)
        for start in range(0, len(channels), _BLOCK)
    )


def naturalised(channels: Channels) -> Channels:
    """The angles, changed only around the frames that break a limit or intersect, and as little as will do.

    The change is smoothed and made good again in turns, so that fingers give way before they meet.
    """
    if not channels.are_angles:
        return channels
    values = channels.values.astype(float)
    for wiring in _wirings(channels):
        limits = _channel_limits(wiring)
        mended = _parted(values, wiring, limits)
        for blur in _BLURS if (mended != values).any() else ():
            change = gaussian_filter1d(mended - values, blur * channels.fps, axis=0, mode="nearest")
            mended = _parted(values + change, wiring, limits)
        values = mended
    return replace(channels, values=values.astype(channels.values.dtype))


def _wirings(channels: Channels) -> list[Wiring]:
    return [wiring_of(channels, side) for side in sides_of(channels)]


def _channel_limits(wiring: Wiring) -> Floats:
    """`(2, channels)` lowest and highest values, from the angle that each channel measures."""
    limits = np.repeat([[-np.inf], [np.inf]], len(wiring.gains), axis=1)
    for column, angle in zip(*np.nonzero(np.abs(wiring.gains) == 1), strict=True):
        limits[:, column] = np.sort((_LIMITS[angle] - wiring.offsets[angle]) * wiring.gains[column, angle])
    return limits


def _parted(values: Floats, wiring: Wiring, limits: Floats) -> Floats:
    """Each frame on its own: every contact pushes the channels the shortest way that would undo it."""
    values = np.clip(values, *limits)
    for start in range(0, len(values), _BLOCK):
        frames = np.arange(start, min(start + _BLOCK, len(values)))
        for _ in range(_MOST_PUSHES):
            angles = wiring.angles(values[frames])
            axes = bone_axes(angles)
            points = finger_points(axes)
            contacts = _contacts(points, _CLEARANCE / 2)
            if not len(contacts.frames):
                break
            slopes = _slopes(contacts, angles, axes, points) @ wiring.gains.T
            slopes[_is_stopped(values[frames[contacts.frames]], slopes, limits)] = 0
            sizes = (contacts.depths + _CLEARANCE) / ((slopes**2).sum(axis=1) + 1e-6)
            pushes = np.zeros((len(frames), values.shape[1]))
            np.add.at(pushes, contacts.frames, slopes * sizes[:, None])
            pushes /= np.sqrt(np.bincount(contacts.frames, minlength=len(frames)).clip(1))[:, None]
            pushes /= np.maximum(lengths(pushes) / _LONGEST_PUSH, 1)[:, None]
            values[frames] = np.clip(values[frames] + pushes, *limits)
            frames = frames[np.unique(contacts.frames)]
    return values


def _is_stopped(values: Floats, slopes: Floats, limits: Floats) -> Bools:
    stopped: Bools = np.where(slopes < 0, values <= limits[0], values >= limits[1])
    return stopped


def _contacts(points: Floats, margin: float) -> _Contacts:
    """The pairs of capsules that are less than `margin` apart."""
    starts, bones = points[:, :, :-1].reshape(-1, 15, 3), np.diff(points, axis=2).reshape(-1, 15, 3)
    touching, middles = _RADII[_PAIRS].sum(axis=0), starts + bones / 2
    reach = lengths(bones[0])[_PAIRS].sum(axis=0) / 2 + touching + margin
    frames, pairs = np.nonzero(lengths(middles[:, _PAIRS[0]] - middles[:, _PAIRS[1]]) < reach)
    both = _PAIRS[:, pairs]
    places = _nearest(starts[frames, both], bones[frames, both])
    depths = touching[pairs] - lengths(places[0] - places[1])
    near = depths > -margin
    return _Contacts(frames[near], both[:, near], places[:, near], depths[near])


def _nearest(starts: Floats, bones: Floats) -> Floats:
    """The nearest places on `(2, pairs, 3)` line segments."""
    (a, b), gap = bones, starts[1] - starts[0]
    aa, ab, bb, a_gap, b_gap = (
        np.einsum("pi,pi->p", u, v) for u, v in ((a, a), (a, b), (b, b), (a, gap), (b, gap))
    )
    on_a = np.clip((a_gap * bb - b_gap * ab) / np.maximum(aa * bb - ab**2, 1e-4), 0, 1)
    on_b = np.clip((on_a * ab - b_gap) / bb, 0, 1)
    on_a = np.clip((on_b * ab + a_gap) / aa, 0, 1)
    places: Floats = starts + bones * np.stack([on_a, on_b])[..., None]
    return places


def _slopes(contacts: _Contacts, angles: Floats, axes: Floats, points: Floats) -> Floats:
    """`(contacts, 45)`: how far a degree of each angle moves the two bones apart."""
    slopes, rows = np.zeros((len(contacts.frames), *angles.shape[1:])), np.arange(len(contacts.frames))
    apart = unit(contacts.places[0] - contacts.places[1])
    for bones, places, away in zip(contacts.bones, contacts.places, (apart, -apart), strict=True):
        finger, last = np.divmod(bones, 3)
        own = contacts.frames, finger
        before = np.concatenate([REST_AXES[finger, None], axes[own][:, :2]], axis=1)
        torques = np.cross(places[:, None] - points[own][:, :3], away[:, None])
        torques *= (np.arange(3) <= last[:, None])[..., None]
        x, y, z = np.einsum("cjki,cjk->icj", before, torques)
        flexion = np.radians(angles[own][..., FLEXION])
        slopes[rows, finger, :, FLEXION] = x
        slopes[rows, finger, :, SPREAD] = y * np.sin(flexion) - z * np.cos(flexion)
    return np.radians(slopes).reshape(len(rows), -1)
