"""Which joints a part's ratio moves, and which joint carries the dancer over the floor."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from buyofu_studio.motion import SIDES, Motion, Skeleton
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.synthesis.style.decomposition import rotations_of
from buyofu_studio.synthesis.style.mix import BLEND_PARTS

PART_NUMBERS = {part: number for number, part in enumerate(BLEND_PARTS)}
LEGS = np.array([PART_NUMBERS["left_leg"], PART_NUMBERS["right_leg"]])
PELVIS = len(BLEND_PARTS)  # no part of its own: it goes with the legs that carry it
_LIMB_TOPS = {
    f"{side}_{limb}": f"{side}_{top}" for side in SIDES for limb, top in (("arm", "shoulder"), ("leg", "hip"))
}


def lineage(skeleton: Skeleton, point: int) -> list[int]:
    """The points from the root down to this one."""
    parent = skeleton.point_parents[point]
    return [point] if parent < 0 else [*lineage(skeleton, parent), point]


def world_turns(motion: Motion, joint: int) -> Floats:
    """`(frames, 4)` rotations of one joint in the world."""
    rotations = rotations_of(motion)
    return reduce(quaternions.multiply, (rotations[:, above] for above in lineage(motion.skeleton, joint)))


def parts_of_joints(motion: Motion) -> Ints:
    """Each joint's number in `PART_NUMBERS`, or `PELVIS`. A part begins where it branches off the rest."""
    skeleton, roles = motion.skeleton, motion.body.roles
    lines = {
        part: lineage(skeleton, roles[role])
        for part, role in (_LIMB_TOPS | {"head": "head"}).items()
        if role in roles
    }
    parts = np.full(len(skeleton.point_parents), PART_NUMBERS["trunk"])
    for part, line in lines.items():
        shared = set(lineage(skeleton, roles["pelvis"])).union(
            *(lines[other] for other in lines if other != part)
        )
        for point in line:
            if point not in shared:
                parts[point] = PART_NUMBERS[part]
    for point, parent in enumerate(skeleton.point_parents):
        if parent >= 0 and parts[parent] != PART_NUMBERS["trunk"]:
            parts[point] = parts[parent]
    if "left_leg" in lines and "right_leg" in lines:
        parts[list(set(lines["left_leg"]) & set(lines["right_leg"]))] = PELVIS
    return parts[: len(skeleton)]


@dataclass(frozen=True, eq=False)
class Carrier:
    """The joint whose translation is the dancer's path. Many rigs hang it under a root that stays put."""

    joint: int
    slot: int  # among the sliding joints
    origin: Floats  # its parent's place in the world
    axes: Floats  # and its parent's axes
    up: Floats  # in those axes


def carrier_of(motion: Motion) -> Carrier | None:
    skeleton = motion.skeleton
    slots = np.flatnonzero(np.isin(skeleton.sliding, lineage(skeleton, motion.body.roles["pelvis"])))
    if not len(slots):
        return None
    moving = np.ptp(motion.translations[:, slots], axis=0).max(axis=1) > 1e-4 * motion.body.height
    slot = int(slots[moving.argmax()])
    joint = int(skeleton.sliding[slot])
    origin, axes = np.zeros(3), np.eye(3)
    if (parent := skeleton.parents[joint]) >= 0:
        origin, axes = (values[0, parent] for values in motion.pose(slice(0, 1)))
    return Carrier(joint, slot, origin, axes, np.array(motion.body.up) @ axes)
