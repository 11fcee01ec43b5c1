"""What the recordings of a label say about it: what each finger does, and whether it is held."""

from collections.abc import Mapping, Sequence

import numpy as np

from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.channels import FLEXION, Channels, angle_of, joint_of
from buyofu_studio.numerics.arrays import Floats, lengths
from buyofu_studio.synthesis.gesture.shapes import BENT, STRAIGHT, Shape

PLATEAU = (0.5, 0.8)  # the part of a segment that is clear of the changes into it and out of it
_BENT_FINGER, _BENT_THUMB = 30, 15  # degrees of flexion, on average over the joints


def is_held(examples: Sequence[Floats]) -> bool:
    """The hand goes somewhere, stays there, and does not end where it began."""
    poses = np.array([rows[(np.array([0, *PLATEAU, 1]) * (len(rows) - 1)).astype(int)] for rows in examples])
    start, middle, late, end = np.moveaxis(poses, 1, 0)
    reach = lengths(middle - start).mean()
    return bool(lengths(late - middle).mean() < reach / 4 and lengths(end - start).mean() > reach / 3)


def described(
    examples: Mapping[str, Sequence[Floats]], known: Mapping[str, Shape], layout: Channels
) -> dict[str, Shape]:
    """A shape for each label that is not `known`, inferred from its `(frames, channels)` examples."""
    names = list(examples)
    poses = np.array([np.median([_pose(rows) for rows in examples[name]], axis=0) for name in names])
    anchors = {row: known[name] for row, name in enumerate(names) if name in known}
    states = [_states(finger, poses, anchors, layout) for finger in FINGERS]
    return {
        name: Shape(name, fingers)
        for name, fingers in zip(names, zip(*states, strict=True), strict=True)
        if name not in known
    }


def _pose(rows: Floats) -> Floats:
    start, end = (int(share * len(rows)) for share in PLATEAU)
    pose: Floats = rows[start : end + 1].mean(axis=0)
    return pose


def _states(finger: str, poses: Floats, anchors: Mapping[int, Shape], layout: Channels) -> list[str]:
    """What `finger` does in each pose: as in the nearest described shape, or else by how far it bends."""
    own = [column for column, owner in enumerate(layout.fingers) if owner == finger]
    if not own:
        return [STRAIGHT] * len(poses)
    shown = [shape.fingers[FINGERS.index(finger)] for shape in anchors.values()]
    if BENT in shown and set(shown) != {BENT}:
        distances = lengths(poses[:, None, own] - poses[list(anchors)][:, own])
        return [shown[nearest] for nearest in distances.argmin(axis=1)]
    # The thumb's first joint swings it across the palm or away from it, whether it is bent or not.
    bending = [
        column
        for column in own
        if angle_of(layout.names[column]) == FLEXION
        and (finger, joint_of(layout.names[column])) != ("thumb", 0)
    ]
    bends = poses[:, bending or own].mean(axis=1)
    if layout.are_angles:
        limit = _BENT_THUMB if finger == "thumb" else _BENT_FINGER
    else:
        limit = (bends.min() + bends.max()) / 2
    return [BENT if bend > limit else STRAIGHT for bend in bends]
