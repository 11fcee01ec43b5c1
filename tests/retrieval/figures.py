"""Takes that are changed or odd in the ways that searching and teaching must survive."""

from dataclasses import replace

import numpy as np

from buyofu_studio.motion import Motion, Skeleton
from tests.support import dancers


def lone_point(frames=300, swing=1.0):
    skeleton = Skeleton(("point",), (-1,), np.zeros((1, 3)), (("Xposition", "Yposition", "Zposition"),))
    angle = np.arange(frames) * (2 * np.pi / 60)
    path = swing * np.column_stack([np.sin(angle), 0 * angle, np.cos(angle)])
    return Motion(skeleton, 30, path[:, None].astype(np.float32), None)


def motionless(frames=300):
    return dancers()[0].motion.at(np.full(frames, 50.0), 60)


def markers(motion, matrix):
    """`motion` as bare points, moved by a matrix that keeps Y up. A reflection swaps the sides."""
    points = motion.points() @ np.asarray(matrix, np.float32).T
    count = points.shape[1]
    channels = (("Xposition", "Yposition", "Zposition"),) * count
    skeleton = Skeleton(tuple(map(str, range(count))), (-1,) * count, np.zeros((count, 3)), channels)
    other = {"left": "right", "right": "left"} if np.linalg.det(matrix) < 0 else {}
    roles, fingers = (
        {"_".join(other.get(word, word) for word in name.split("_")): value for name, value in named.items()}
        for named in (motion.body.roles, motion.body.fingers)
    )
    body = replace(motion.body, roles=roles, fingers=fingers)
    return Motion(skeleton, motion.fps, points, None, given_body=body)


ODD_TAKES = {
    "motionless": motionless,
    "one frame": lambda: dancers()[0].motion.cut(0, 1),
    "three frames": lambda: dancers()[0].motion.cut(0, 3),
    "two a second": lambda: dancers()[0].motion.at(np.arange(0, 600, 30.0), 2),
    "lone point": lone_point,
    "still point": lambda: lone_point(swing=0),
}
