"""Unit quaternions as `(..., 4)` arrays in SciPy's order x, y, z, w.

SciPy's `Rotation` holds float64; these functions keep an hour of float32 at half the memory.
"""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, lengths, unit

IDENTITY = np.array([0, 0, 0, 1], np.float32)


def multiply(a: Floats, b: Floats) -> Floats:
    """The rotation `b` followed by `a`."""
    ax, ay, az, aw = np.moveaxis(a, -1, 0)
    bx, by, bz, bw = np.moveaxis(b, -1, 0)
    return np.stack(
        [
            aw * bx + ax * bw + ay * bz - az * by,
            aw * by - ax * bz + ay * bw + az * bx,
            aw * bz + ax * by - ay * bx + az * bw,
            aw * bw - ax * bx - ay * by - az * bz,
        ],
        axis=-1,
    )


def inverse(turns: Floats) -> Floats:
    return turns * np.array([-1, -1, -1, 1], turns.dtype)


def to_matrices(turns: Floats) -> Floats:
    """`(..., 3, 3)` matrices that turn column vectors."""
    x, y, z, w = np.moveaxis(turns, -1, 0)
    entries = [
        *(0.5 - y * y - z * z, x * y - z * w, x * z + y * w),
        *(x * y + z * w, 0.5 - x * x - z * z, y * z - x * w),
        *(x * z - y * w, y * z + x * w, 0.5 - x * x - y * y),
    ]
    matrices: Floats = 2 * np.stack(entries, axis=-1)
    return matrices.reshape(*turns.shape[:-1], 3, 3)


def from_matrices(matrices: Floats) -> Floats:
    (a, b, c), (d, e, f), (g, h, i) = np.moveaxis(matrices, (-2, -1), (0, 1))
    # Each row is the quaternion times one of its own components; the longest row is the most exact.
    multiples = [
        [1 + a - e - i, b + d, c + g, h - f],
        [b + d, 1 - a + e - i, f + h, c - g],
        [c + g, f + h, 1 - a - e + i, d - b],
        [h - f, c - g, d - b, 1 + a + e + i],
    ]
    rows = np.moveaxis(np.array(multiples), (0, 1), (-2, -1))
    return unit(np.take_along_axis(rows, lengths(rows).argmax(axis=-1)[..., None, None], axis=-2)[..., 0, :])


def rotate(turns: Floats, vectors: Floats) -> Floats:
    twice = 2 * np.cross(turns[..., :3], vectors)
    turned: Floats = vectors + turns[..., 3:] * twice + np.cross(turns[..., :3], twice)
    return turned


def from_rotation_vectors(vectors: Floats) -> Floats:
    """Quaternions from axis × angle in radians."""
    half = lengths(vectors)[..., None] / 2
    return np.concatenate([vectors * np.sinc(half / np.pi) / 2, np.cos(half)], axis=-1)


def to_rotation_vectors(turns: Floats) -> Floats:
    """Axis × angle in radians, by the shorter way round."""
    sine, cosine = lengths(turns[..., :3])[..., None], turns[..., 3:]
    angle = np.copysign(2 * np.arctan2(sine, np.abs(cosine)), cosine)
    vectors: Floats = turns[..., :3] * (angle / np.maximum(sine, 1e-20))
    return vectors


def swing(start: Floats, end: Floats) -> Floats:
    """The least rotation that takes the direction of `start` to that of `end`; none for a zero vector."""
    start, end = np.broadcast_arrays(unit(start), unit(end))
    axis, cosine = np.cross(start, end), np.einsum("...i,...i->...", start, end)[..., None]
    sine = lengths(axis)[..., None]
    if (opposite := (sine < 1e-6) & (cosine < 0)).any():
        axis = np.where(
            opposite, np.cross(start, np.eye(3, dtype=axis.dtype)[np.abs(start).argmin(-1)]), axis
        )
    return from_rotation_vectors(unit(axis) * np.arctan2(sine, cosine + 1e-20))


def slerp(a: Floats, b: Floats, share: Floats | float) -> Floats:
    """From `a` (0) to `b` (1) at constant speed. `share` broadcasts against `a[..., 0]`."""
    step = to_rotation_vectors(multiply(inverse(a), b))
    return unit(multiply(a, from_rotation_vectors(step * np.asarray(share, a.dtype)[..., None])))


def continuous(turns: Floats) -> Floats:
    """The same rotations, with signs chosen so that none jumps along the first axis."""
    agreement = np.einsum("...i,...i->...", turns[1:], turns[:-1])
    signs = np.ones(turns.shape[:-1], turns.dtype)
    signs[1:] = np.cumprod(np.where(agreement < 0, -1, 1).astype(np.int8), axis=0, dtype=np.int8)
    return turns * signs[..., None]
