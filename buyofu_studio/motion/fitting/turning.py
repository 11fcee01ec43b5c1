"""Steady world rotations of body parts, `(frames, 4)`, from directions that may be noisy or say little."""

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d

from buyofu_studio.numerics.arrays import Floats, lengths, unit
from buyofu_studio.numerics.rotations import quaternions

LEFTWARD, UPWARD, FORWARD = np.eye(3, dtype=np.float32)
_BRIEF, _LONG = (
    0.025,
    0.2,
)  # seconds over which a twist is averaged where it shows well, and where it does not
_FASTEST_TURN = np.radians(1800)  # a second: above the quickest wrist or kick that we have seen recorded
_MOST_PASSES = 200
_MOST_DOUBT = 0.07  # seconds


def blurred(values: Floats, frames: float) -> Floats:
    return gaussian_filter1d(values, frames, axis=0, mode="nearest", truncate=3) if frames > 0.2 else values


def dot(a: Floats, b: Floats) -> Floats:
    products: Floats = np.einsum("...i,...i->...", a, b)
    return products


def facing(leftward: Floats, upward: Floats) -> Floats:
    """The rotation that takes X exactly to `leftward`, and Y as near as it can to `upward`."""
    # The nudges decide where points coincide, as the shoulders do side-on in a flat picture.
    x = unit(leftward + 1e-6 * LEFTWARD)
    z = unit(np.cross(x, upward + 1e-6 * UPWARD) + 1e-9 * FORWARD)
    return quaternions.from_matrices(np.stack([x, np.cross(z, x), z], axis=-1))


def upright(leftward: Floats, upward: Floats) -> Floats:
    """The rotation that takes Y exactly to `upward`, and X as near as it can to `leftward`."""
    return aimed(facing(leftward, upward), UPWARD, upward)


def aimed(turns: Floats, bone: Floats, direction: Floats) -> Floats:
    """`turns` swung by the least that makes `bone`, given in their own axes, point along `direction`."""
    start, end = unit(quaternions.rotate(turns, bone)), unit(direction)
    swing = np.concatenate([np.cross(start, end), 1 + 1e-6 + dot(start, end)[:, None]], axis=1)
    return quaternions.multiply(unit(swing), turns)


def seen_from(turns: Floats, vectors: Floats) -> Floats:
    return quaternions.rotate(quaternions.inverse(turns), vectors)


def twisted(turns: Floats, bone: Floats, signs: list[tuple[Floats, Floats]], fps: float) -> Floats:
    """`turns` twisted about `bone` so that each sign's own axis lines up with its world vectors.

    A vector's length says how far to trust it, 1 being fully. Where none can be trusted the twist is
    carried over from the moments around, and beyond those it relaxes to none.
    """
    axis, evidence = unit(bone), np.zeros(len(turns), np.complex64)
    for own, vectors in signs:
        first = unit(own - dot(own, axis) * axis)
        local = seen_from(turns, vectors)
        evidence += local @ first + 1j * (local @ np.cross(axis, first))
    angles = np.angle(evidence)
    # No joint twists half a turn, so such evidence is a limb bent past straight, or a mislabelled point.
    weights = np.abs(evidence) ** 2 * np.clip((np.pi - np.abs(angles)) / 0.6 - 0.5, 0, 1) ** 2
    sums = np.stack([weights * angles, weights], axis=1)
    sums = blurred(sums, _BRIEF * fps) + 0.05 * blurred(sums, _LONG * fps)
    twists = (sums[:, 0] / (sums[:, 1] + 0.004)).astype(np.float32)
    return quaternions.multiply(turns, quaternions.from_rotation_vectors(twists[:, None] * axis))


def between(a: Floats, b: Floats, share: float) -> Floats:
    """Nearly `quaternions.slerp`, at a quarter of its cost."""
    return unit((1 - share) * a + np.copysign(np.float32(share), dot(a, b))[:, None] * b)


def doubt_of(bone: Floats) -> float:
    """Over how many seconds to average a short bone's turns: its direction is as uncertain as its length."""
    low, usual, high = np.percentile(lengths(bone[:: 1 + len(bone) // 4096]), [25, 50, 75])
    return float(np.clip(0.5 * ((high - low) / max(usual, 1e-9) - 0.04), 0, _MOST_DOUBT))


def steadied(turns: Floats, fps: float, doubt: float = 0) -> Floats:
    """`turns` with any step that is too quick for a body spread over the frames around it."""
    turns, least = quaternions.continuous(turns), np.cos(min(_FASTEST_TURN / fps, np.pi) / 2)
    turns = unit(blurred(turns, doubt * fps))
    if not (too_quick := dot(turns[1:], turns[:-1]) < least).any():
        return turns
    # Only the neighbourhoods of such steps are worked on, so that one fault in an hour costs little.
    near = np.flatnonzero(maximum_filter1d(np.append(too_quick, False), 33))
    part, is_joined = turns[near], np.diff(near) == 1
    for _ in range(_MOST_PASSES):
        steps = np.flatnonzero((dot(part[1:], part[:-1]) < least) & is_joined)
        if not len(steps):
            break
        pull = 0.3 * (part[steps + 1] - part[steps])
        part[steps] += pull
        part[steps + 1] -= pull
        part /= lengths(part)[:, None]
    turns[near] = part
    return turns
