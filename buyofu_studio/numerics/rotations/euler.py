"""Euler angles in degrees. An order is a string such as "ZXY", meaning Rz·Rx·Ry."""

from typing import Any, cast

import numpy as np

from buyofu_studio.numerics.arrays import Floats


def smooth_angles(turns: Floats, order: str) -> Floats:
    """`(frames, 3)` angles for `(frames, 4)` quaternions, without flips or wraps from frame to frame.

    Animation programs interpolate each angle alone, so a jump of 180° or 360° would show as a twitch.
    """
    angles, twins = _both_solutions(turns, order)
    swaps = _distance(twins[1:], angles[:-1]) < _distance(angles[1:], angles[:-1])
    on_twin = np.concatenate([[False], np.cumsum(swaps) % 2 == 1])
    return np.unwrap(np.where(on_twin[:, None], twins, angles), period=360, axis=0)


def angles_about(turns: Floats, axes: str) -> Floats | None:
    """Angles about just these `axes` (up to three), or None where they cannot make these rotations."""
    if len(set(axes)) < len(axes):
        return None
    if len(axes) == 3:
        return smooth_angles(turns, axes)
    used = len(axes)
    angles, twins = _both_solutions(turns, axes + "".join(axis for axis in "XYZ" if axis not in axes))
    unused, twin_unused = _distance(angles[:, used:], 0.0), _distance(twins[:, used:], 0.0)
    if np.minimum(unused, twin_unused).max() > 1e-2:
        return None
    return np.unwrap(np.where((twin_unused < unused)[:, None], twins, angles)[:, :used], period=360, axis=0)


def _both_solutions(turns: Floats, order: str) -> tuple[Floats, Floats]:
    from scipy.spatial.transform import Rotation  # slow to load, and reading a BVH needs none of it

    rotations = Rotation.from_quat(turns.astype(float))
    angles = rotations.as_euler(cast(Any, order), degrees=True, suppress_warnings=True)
    return angles, _wrapped(angles * [1, -1, 1] + 180)


def _wrapped(degrees: Floats) -> Floats:
    return (degrees + 180) % 360 - 180


def _distance(a: Floats, b: Floats | float) -> Floats:
    total: Floats = np.abs(_wrapped(a - b)).sum(axis=1)
    return total
