"""Quaternions from angles in degrees, in a body's axes: X to its left, Y up, Z forward."""

from functools import reduce

import numpy as np

from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.rotations import quaternions

X, Y, Z = np.eye(3)


def about(axis: Floats, degrees: Floats | float) -> Floats:
    return quaternions.from_rotation_vectors(np.radians(degrees)[..., None] * axis)


def chain(*turns: Floats) -> Floats:
    """Each turn made in the axes that the ones before it leave."""
    return reduce(quaternions.multiply, turns)


def leaning(angles: Floats) -> Floats:
    """From `(..., 3)` degrees: bent forward, turned to the left and tilted to the right."""
    bend, turn, tilt = np.moveaxis(angles, -1, 0)
    return chain(about(Y, turn), about(X, bend), about(Z, tilt))


def sided(values: Floats, side: str) -> Floats:
    """Vectors or quaternions of the left side as they are for `side`, and back again."""
    mirror = np.array([-1, 1, 1] if values.shape[-1] == 3 else [1, -1, -1, 1])
    return values if side == "left" else values * mirror
