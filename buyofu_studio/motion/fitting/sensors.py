"""Hanging free sensors on one another, so that they turn like the joints of a skeleton."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from buyofu_studio.motion.body.dancers import dancers_of
from buyofu_studio.motion.body_map import ARM, LEG, SIDES
from buyofu_studio.motion.markers.limbs import Spacing
from buyofu_studio.motion.recording import Motion
from buyofu_studio.motion.skeleton import Skeleton
from buyofu_studio.numerics.rotations import quaternions


def jointed_sensors(motion: Motion) -> Motion | None:
    """Every joint slides as well as turns, so each sensor stays exactly where it was measured.

    None unless there are rotations, of one dancer, with a sensor each for the pelvis and the chest.
    """
    loose, body = motion.skeleton, motion.body
    if (
        motion.rotations is None
        or len(set(body.roles.values())) < len(body.roles)
        or len(dancers_of(loose)) > 1
    ):
        return None
    parents = _parents(motion)
    order = list(parents)
    numbers = {-1: -1} | {sensor: number for number, sensor in enumerate(order)}
    places, turns = motion.translations[:, order], motion.rotations[:, order]
    for joint, sensor in enumerate(order):
        if (parent := parents[sensor]) >= 0:
            back = quaternions.inverse(motion.rotations[:, parent])
            places[:, joint] = quaternions.rotate(back, places[:, joint] - motion.translations[:, parent])
            turns[:, joint] = quaternions.multiply(back, turns[:, joint])
    skeleton = Skeleton(
        tuple(loose.names[sensor] for sensor in order),
        tuple(numbers[parents[sensor]] for sensor in order),
        np.median(places, axis=0).astype(float),
        loose.channels,
    )
    body = replace(
        body,
        roles={role: numbers[sensor] for role, sensor in body.roles.items()},
        members=tuple(sorted(numbers[sensor] for sensor in body.members)),
    )
    return Motion(
        skeleton, motion.fps, np.ascontiguousarray(places), np.ascontiguousarray(turns), motion.warnings, body
    )


def _parents(motion: Motion) -> dict[int, int]:
    """Each sensor's parent, parents first."""
    body = motion.body
    chains = [["pelvis", "chest", "head"]]
    for side in SIDES:
        chains.append(["chest", *(f"{side}_{joint}" for joint in ARM)])
        chains.append(["pelvis", *(f"{side}_{joint}" for joint in (*LEG, "toe"))])
    parents = {body.roles["pelvis"]: -1}
    parents |= {
        body.roles[b]: body.roles[a] for chain in chains for a, b in pairwise(chain) if body.has(a, b)
    }
    spacing, jointed = Spacing.of(motion.survey()), list(parents)
    for sensor in range(len(motion.skeleton)):
        firmest = jointed[int(np.argmin((spacing.usual + 10 * spacing.varying)[sensor, jointed]))]
        parents.setdefault(sensor, firmest if sensor in body.members else -1)
    return parents
