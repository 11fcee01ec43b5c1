"""Synthetic takes in which the stick figure swings its limbs."""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from tests.motion.stick_figure import dancer

# joint: (axis, middle angle, swing), in radians
EXERCISES = {
    "march": {
        "LeftUpLeg": (0, -0.4, 0.7),
        "RightUpLeg": (0, -0.4, -0.7),
        "LeftArm": (2, -1.3, 0),
        "RightArm": (2, 1.3, 0),
    },
    "flap": {"LeftArm": (2, 0.3, 0.8), "RightArm": (2, -0.3, -0.8)},
    "bow": {"Spine": (0, 0.8, 0.5), "LeftArm": (1, -1.3, 0), "RightArm": (1, 1.3, 0)},
    "rest": {},
}


def take(*parts, fps=30, period=1.0, **figure):
    """Each part is an exercise's name and its seconds. The swing runs on, so parts start in any phase."""
    standing = dancer(**figure)
    edges = np.rint(fps * np.cumsum([0, *(seconds for _, seconds in parts)])).astype(int)
    swing = np.sin(2 * np.pi * np.arange(edges[-1]) / (fps * period))
    turns = np.zeros((edges[-1], len(standing.skeleton), 3))
    for (name, _), start, end in zip(parts, edges, edges[1:], strict=False):
        for joint, (axis, middle, amount) in EXERCISES[name].items():
            turns[start:end, standing.skeleton.names.index(joint), axis] = middle + amount * swing[start:end]
    rotations = Rotation.from_rotvec(turns).as_quat().astype(np.float32)
    rotations[:, 0] = standing.rotations[0, 0]
    translations = np.repeat(standing.translations[:1], edges[-1], axis=0)
    return replace(standing, fps=fps, translations=translations, rotations=rotations)
