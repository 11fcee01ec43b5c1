"""What FBX and glTF share: choosing an animation, and making a dancer of a scene's moving nodes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.jointed import Joint, jointed_motion, parents_first
from buyofu_studio.formats.motions.options import ReadOptions, SeveralAnimationsError
from buyofu_studio.formats.motions.points.marker_takes import distinct_names, marker_take
from buyofu_studio.formats.motions.text_lines import LARGEST_NUMBER, listed
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.body.joint_names import meaning_of
from buyofu_studio.numerics.arrays import Floats, lengths
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress

_END = re.compile(r"(?i:end ?site|nub|[_. ]end(_end)*)(_?\d+)?$|[a-z]End$")
_TIP = 0.4  # of the bone before, where a file does not say how far its last bones reach


@dataclass(frozen=True, eq=False)
class Node:
    """Its transform has a row for each frame, or one row where it never changes."""

    name: str
    parent: int  # -1 for none
    is_joint: bool  # rather than a group, a mesh or a camera
    translations: Floats
    rotations: Floats
    scale: Floats  # (3,)
    alias: str = ""  # a standard name for the joint, where the file gives one


def chosen_animation(
    path: Path, names: Sequence[str], seconds: Sequence[float], options: ReadOptions, warnings: list[str]
) -> int:
    """The one that `options` names or numbers, and otherwise the longest."""
    if not names:
        raise FileError(path, tr("the file has no animation, only a figure or a scene"))
    titles = [
        f"{number}. {name} ({span:.1f} s)"
        for number, (name, span) in enumerate(zip(names, seconds, strict=True), 1)
    ]
    longest, wanted = int(np.argmax(seconds)), options.animation
    if isinstance(wanted, int) and 0 <= wanted < len(names):
        return wanted
    if wanted in names:
        return names.index(wanted)
    if isinstance(wanted, str) and wanted in (numbers := [str(n + 1) for n in range(len(names))]):
        return numbers.index(wanted)
    if wanted is not None:
        raise FileError(
            path,
            tr("there is no animation “{name}”; there are {names}", name=wanted, names=", ".join(titles)),
        )
    if len(names) > 1 and options.asks:
        raise SeveralAnimationsError(
            path, tr("the file holds several animations"), titles=titles, longest=longest
        )
    if len(names) > 1:
        warnings.append(
            tr(
                "The file holds {count} animations: {names}. Unless you choose, “{name}” is read.",
                count=len(names),
                names=listed(titles),
                name=names[longest],
            )
        )
    return longest


def scene_motion(
    path: Path, nodes: Sequence[Node], frames: int, fps: float, warnings: list[str], progress: Progress
) -> Motion:
    """Groups above a skeleton are folded into its root, and scales into the bones' lengths."""
    parents = {str(at): None if node.parent < 0 else str(node.parent) for at, node in enumerate(nodes)}
    order = [int(at) for at in parents_first(path, parents)]
    needed = {at for at in order if nodes[at].is_joint}
    if not needed:
        raise FileError(path, tr("the animation moves no bones or markers"))
    for at in reversed(order):
        needed |= {nodes[at].parent} if at in needed else set()
    unscaled, kept = _unscaled(nodes, [at for at in order if at in needed]), dict[int, Node]()
    for at, node in unscaled.items():
        if node.parent >= 0 and node.parent not in kept:
            unscaled[at] = node = _beneath(unscaled[node.parent], node)
        if node.is_joint or node.parent in kept:
            kept[at] = node
    if all(node.parent < 0 for node in kept.values()):
        places = np.stack([np.broadcast_to(node.translations, (frames, 3)) for node in kept.values()], axis=1)
        return marker_take(path, [node.name for node in kept.values()], places, fps, warnings, progress)
    return _jointed(kept, frames, fps, warnings)


def _unscaled(nodes: Sequence[Node], order: Sequence[int]) -> dict[int, Node]:
    scales, found = {-1: np.ones(3)}, {}
    for at in order:
        node, above = nodes[at], scales[nodes[at].parent]
        with np.errstate(all="ignore"):
            scales[at], shifts = above * node.scale, node.translations * above
            # Under a mirroring scale, a turn about the mirrored axes runs the other way.
            signs = np.append(np.where(above < 0, -1, 1) * (-1) ** int((above < 0).sum()), 1)
            turns = node.rotations * signs / lengths(node.rotations)[:, None]
        shifts = np.where(np.abs(shifts) < LARGEST_NUMBER, shifts, np.nan).astype(np.float32)
        found[at] = replace(
            node, translations=shifts, rotations=np.where(np.abs(turns) < 2, turns, np.nan).astype(np.float32)
        )
    return found


def _beneath(group: Node, node: Node) -> Node:
    shifts = group.translations + quaternions.rotate(group.rotations, node.translations)
    return replace(
        node, parent=-1, translations=shifts, rotations=quaternions.multiply(group.rotations, node.rotations)
    )


def _jointed(nodes: dict[int, Node], frames: int, fps: float, warnings: list[str]) -> Motion:
    forks = [node.parent for node in nodes.values()]
    ends = {
        node.parent: at
        for at, node in nodes.items()
        if node.parent >= 0 and at not in forks and forks.count(node.parent) == 1 and _END.search(node.name)
    }
    kept = {at: node for at, node in nodes.items() if at not in ends.values()}
    names = dict(zip(kept, distinct_names([n.name or n.alias for n in kept.values()], warnings), strict=True))
    joints = []
    for at, node in kept.items():
        onward = _TIP * quaternions.rotate(quaternions.inverse(node.rotations[0]), node.translations[0])
        # A foot does not go on as the shin does; with no tip it is drawn pointing ahead.
        onward *= meaning_of(node.alias or node.name).part != "foot"
        bone = np.nan_to_num(nodes[ends[at]].translations[0] if at in ends else onward * (node.parent >= 0))
        turns = np.broadcast_to(node.rotations, (frames, 4))
        joints.append(Joint(names[at], names.get(node.parent), node.translations, turns, bone))
    motion = jointed_motion(joints, fps, warnings)
    if any(node.alias for node in kept.values()):
        aliases = tuple(node.alias or f"node{at}" for at, node in kept.items())
        return replace(
            motion, given_body=replace(motion, skeleton=replace(motion.skeleton, names=aliases)).body
        )
    return motion
