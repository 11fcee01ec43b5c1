"""Synthetic forms that go from stop to stop, spelled by letters: each step sets out from rest and returns."""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from tests.motion.stick_figure import dancer

# joint: (axis, radians at the height of the step). L and R are each other's mirror image.
STEPS = {
    "L": {"LeftUpLeg": (0, -1.1), "LeftArm": (1, -1.4)},
    "R": {"RightUpLeg": (0, -1.1), "RightArm": (1, 1.4)},
    "U": {"LeftArm": (2, 1.2), "RightArm": (2, -1.2), "LeftUpLeg": (2, 0.5), "RightUpLeg": (2, -0.5)},
    "B": {"Spine": (0, 1.0), "LeftUpLeg": (0, 0.6), "RightUpLeg": (0, 0.6)},
    ".": {},
}


def form(letters, seconds=1.2, fps=30):
    """The motion, and the frames at which its steps start and end. `seconds` is one value or one each."""
    standing = dancer()
    edges = np.rint(fps * np.cumsum([0, *np.broadcast_to(seconds, len(letters))])).astype(int)
    turns = np.zeros((edges[-1], len(standing.skeleton), 3))
    for letter, start, end in zip(letters, edges, edges[1:], strict=False):
        swell = np.sin(np.linspace(0, np.pi, end - start, endpoint=False)) ** 4
        circle = np.gradient(swell) * (end - start) / 8  # a round path, with no second stop at its top
        for joint, (axis, amount) in STEPS[letter].items():
            place = standing.skeleton.names.index(joint)
            side = -1 if joint.startswith("Right") else 1
            turns[start:end, place, axis] = amount * swell
            turns[start:end, place, 1 if axis == 2 else 2] = side * abs(amount) * circle * (joint != "Spine")
    rotations = Rotation.from_rotvec(turns).as_quat().astype(np.float32)
    rotations[:, 0] = standing.rotations[0, 0]
    translations = np.repeat(standing.translations[:1], edges[-1], axis=0)
    return replace(standing, fps=fps, translations=translations, rotations=rotations), edges.tolist()


def groups_in(letters):
    return [list(dict.fromkeys(letters)).index(letter) for letter in letters]
