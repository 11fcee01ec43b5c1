"""What the readers of skeletons other than BVH share: ordering joints, Euler angles and the motion."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.bvh.channels import fill_gaps
from buyofu_studio.formats.motions.bvh.hierarchy import DEEPEST_NESTING
from buyofu_studio.formats.motions.text_lines import numbers
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.motion.recording import FASTEST_FPS, SLOWEST_FPS
from buyofu_studio.motion.skeleton import SLIDES, TURNS
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.rotations import quaternions


@dataclass(frozen=True, eq=False)
class Joint:
    """NaN marks a frame whose translation or rotation is not known."""

    name: str
    parent: str | None
    translations: Floats  # (frames, 3), or (1, 3) where it never changes
    rotations: Floats  # (frames, 4)
    bone: Floats  # (3,) to its far end, which becomes a tip where no joint follows


def parents_first(path: Path, parents: Mapping[str, str | None]) -> list[str]:
    """The joints in the file's order, except that none comes before its parent."""
    ordered: dict[str, None] = {}
    for name in parents:
        line = [name]
        while (parent := parents[line[-1]]) is not None:
            if parent not in parents:
                cause = tr(
                    "{name!r} hangs from {parent!r}, which is not defined", name=line[-1], parent=parent
                )
                raise FileError(path, cause)
            if len(line) >= DEEPEST_NESTING:
                cause = tr(
                    "{name!r} hangs from itself, or is nested deeper than the limit of {limit}",
                    name=name,
                    limit=DEEPEST_NESTING,
                )
                raise FileError(path, cause)
            line.append(parent)
        ordered |= dict.fromkeys(reversed(line))
    return list(ordered)


def turns_about(axes: str, radians: Floats) -> Floats:
    """Quaternions that turn about each of the fixed `axes` in turn: "xyz" is Rz·Ry·Rx."""
    turns: Floats = np.broadcast_to(quaternions.IDENTITY, (*radians.shape[:-1], 4))
    for column, axis in enumerate(axes):
        vectors = radians[..., column, None] * np.eye(3, dtype=np.float32)["xyz".index(axis)]
        turns = quaternions.multiply(quaternions.from_rotation_vectors(vectors), turns)
    return turns


def stated_rate(written: str, assumed: float, warnings: list[str]) -> float:
    (rate,) = numbers([written])
    if SLOWEST_FPS <= rate <= FASTEST_FPS:
        return rate
    warnings.append(tr("The file states no usable rate; {fps:g} frames a second was assumed.", fps=assumed))
    return assumed


def jointed_motion(joints: Sequence[Joint], fps: float, warnings: Sequence[str]) -> Motion:
    """`joints` come parents first. Only roots, and joints whose translation changes, slide."""
    places = {joint.name: index for index, joint in enumerate(joints)}
    parents = tuple(-1 if joint.parent is None else places[joint.parent] for joint in joints)
    rotations = np.stack([joint.rotations for joint in joints], axis=1, dtype=np.float32)
    unknown = np.isnan(rotations).any(axis=(1, 2))
    fill_gaps(rotations, quaternions.IDENTITY, are_rotations=True)
    offsets, paths, channels = [], [], []
    for joint in joints:
        path = joint.translations[:, None].astype(np.float32)
        unknown |= np.isnan(path).any(axis=(1, 2))
        fill_gaps(path, np.zeros(3), are_rotations=False)
        is_root = joint.parent is None
        slides = is_root or np.ptp(path, axis=0).max() > 1e-6 * np.abs(path).max()
        offsets.append(np.zeros(3) if is_root else np.median(path[:, 0], axis=0))
        channels.append(SLIDES + TURNS if slides else TURNS)
        if slides:
            paths.append(np.broadcast_to(path, (len(rotations), 1, 3)))
    leaves = sorted(set(places.values()).difference(parents))
    skeleton = Skeleton(
        tuple(places),
        parents,
        np.array(offsets, float),
        tuple(channels),
        tuple(leaves),
        np.array([joints[leaf].bone for leaf in leaves], float),
    )
    if unknown.any():
        message = tr(
            "Missing values were filled in from their neighbours in {count} frame(s), from frame {frame}.",
            count=unknown.sum(),
            frame=unknown.argmax(),
        )
        warnings = [*warnings, message]
    return Motion(skeleton, fps, np.concatenate(paths, axis=1), rotations, tuple(warnings))
