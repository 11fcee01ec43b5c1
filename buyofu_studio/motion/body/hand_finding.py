"""Recognising a rig that is one hand and nothing else."""

from functools import reduce

import numpy as np

from buyofu_studio.motion.body.joint_names import Meaning
from buyofu_studio.motion.body.limb_finding import find_fingers
from buyofu_studio.motion.body.point_tree import PointTree
from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.numerics.arrays import lengths, unit

_ONE_WAY = 0.75  # the mean direction to the fingers is at least this long; a creature's limbs point all ways


def find_lone_hand(tree: PointTree, meanings: dict[int, Meaning]) -> tuple[str, int] | None:
    """The side and the wrist. Fingers curl towards the palm, which tells left from right."""
    fingers = find_fingers(tree, meanings, next(iter(meanings)))
    if len(fingers) < len(FINGERS) or min(map(len, fingers.values())) < 3:
        return None
    wrist = reduce(tree.fork, (chain[-1] for chain in fingers.values()))
    knuckles, tips = (
        tree.places[:, [fingers[finger][-4:][end] for finger in FINGERS[1:]]] - tree.places[:, [wrist]]
        for end in (0, -1)
    )
    along = unit(knuckles).mean(axis=1)
    if lengths(along).mean() < _ONE_WAY:
        return None
    right_palm = unit(np.cross(knuckles[:, 0] - knuckles[:, -1], along))
    thumb = tree.places[:, fingers["thumb"][-1]] - tree.places[:, wrist]
    curl = np.einsum("fi,fi->", tips.sum(axis=1) + thumb, right_palm)
    return "left" if curl < 0 else "right", wrist
