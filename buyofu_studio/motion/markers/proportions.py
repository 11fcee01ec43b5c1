"""How like a human's some points' proportions are, and undoing what a picture's coordinates do to them."""

from collections.abc import Mapping
from itertools import product

import numpy as np

from buyofu_studio.motion.body_map import SIDES
from buyofu_studio.numerics.arrays import Floats, lengths

# Each bone's usual share of the length of one side's limbs and trunk.
_ALONG = {
    ("shoulder", "elbow"): 0.16,
    ("elbow", "wrist"): 0.135,
    ("shoulder", "hip"): 0.27,
    ("hip", "knee"): 0.22,
    ("knee", "foot"): 0.215,
}
_ACROSS = {"shoulder": 0.19, "hip": 0.11}
_BONES = {(f"{side}_{a}", f"{side}_{b}"): share for side in SIDES for (a, b), share in _ALONG.items()}
_BONES |= {(f"left_{joint}", f"right_{joint}"): share for joint, share in _ACROSS.items()}
_ASPECTS = (1, 16 / 9, 9 / 16, 4 / 3, 3 / 4)
_DEPTHS = (1, 0.7, 0.5, 0.35, 0.25)  # times the scale of the width, which MediaPipe means its depth to have
_WORTHWHILE = 0.85  # of the misfit as it stands


def misfit(places: Floats, roles: Mapping[str, int]) -> float:
    """The mean logarithm by which bones are off their usual lengths, or vary. Under 0.3 for a body."""
    if not all(end in roles for bone in _BONES for end in bone):
        return np.inf
    tops, ends = ([roles[bone[end]] for bone in _BONES] for end in (0, 1))
    low, usual, high = np.percentile(lengths(places[:, tops] - places[:, ends]) + 1e-9, [25, 50, 75], axis=0)
    shares = 2 * usual / usual[: -len(_ACROSS)].sum() / list(_BONES.values())
    return float(np.mean(np.abs(np.log(shares)) + 0.5 * np.log(high / low)))


def is_picture(places: Floats, roles: Mapping[str, int]) -> bool:
    """X and Y run from 0 to 1 across and down a picture, and any depth is counted from the hips."""
    if not all(end in roles for bone in _BONES for end in bone):
        return False
    shoulders, hips, feet = (_middle(places, roles, joint) for joint in ("shoulder", "hip", "foot"))
    (x, y, depth), drop = np.median(np.abs(hips), axis=0), np.median(feet - shoulders, axis=0)
    return bool(
        max(x, y) < 1 and hips[:, :2].min() > -0.2 and abs(drop[0]) < drop[1] < 1.5 and depth < 0.1 * drop[1]
    )


def undistortion(places: Floats, roles: Mapping[str, int]) -> Floats:
    """For a picture's coordinates, the matrix that makes the most human figure of `places @ matrix`.

    Width and height are each scaled to 1, and estimated depth is exaggerated and makes the body lean.
    """
    if not is_picture(places, roles):
        return np.eye(3)
    _, drop, recession = np.median(
        _middle(places, roles, "foot") - _middle(places, roles, "shoulder"), axis=0
    )
    upright = np.eye(3)
    upright[1, 2] = -recession / drop
    matrices = [upright * [aspect, 1, aspect * depth] for aspect, depth in product(_ASPECTS, _DEPTHS)]
    best = min(matrices, key=lambda matrix: misfit(places @ matrix, roles))
    return best if misfit(places @ best, roles) < _WORTHWHILE * misfit(places, roles) else np.eye(3)


def _middle(places: Floats, roles: Mapping[str, int], joint: str) -> Floats:
    middle: Floats = places[:, [roles[f"{side}_{joint}"] for side in SIDES]].mean(axis=1)
    return middle
