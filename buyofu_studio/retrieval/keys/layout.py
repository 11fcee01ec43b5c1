"""Where each part of the body lies in an `auto` key."""

import numpy as np

from buyofu_studio.motion.body_map import ARM, LEG, SIDES
from buyofu_studio.motion.parts import HAND_SIDES, PARTS
from buyofu_studio.numerics.arrays import Ints

ASPECTS, ASPECT_SIZE, LIMB_SIZE, HAND_SIZE = 12, 36, 40, 16
_LIMBS = [{f"{side}_{joint}" for joint in limb} for side in SIDES for limb in (ARM, LEG)]
_LIMBS_START = ASPECTS * ASPECT_SIZE
_HANDS_START = _LIMBS_START + len(_LIMBS) * LIMB_SIZE
KEY_SIZE = _HANDS_START + len(SIDES) * HAND_SIZE


def columns_of(part: str) -> Ints:
    """A single joint is searched by its limb, and a hand by its fingers and its arm."""
    if part == "whole_body":
        return np.arange(_HANDS_START)
    blocks = [
        _LIMBS_START + limb * LIMB_SIZE + np.arange(LIMB_SIZE)
        for limb, roles in enumerate(_LIMBS)
        if roles.intersection(PARTS[part].roles)
    ]
    if part in HAND_SIDES:
        blocks.append(_HANDS_START + SIDES.index(HAND_SIDES[part]) * HAND_SIZE + np.arange(HAND_SIZE))
    return np.concatenate(blocks)
