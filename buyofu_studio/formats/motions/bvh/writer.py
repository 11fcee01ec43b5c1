"""Writing a motion as BVH, in the names, units, axes and channel order that it came with."""

from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.output import written_bytes
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.motion.fitting.takes import fitted
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.rotations import euler
from buyofu_studio.progress import Progress, within

_BLOCK = 512
_FULL_ORDER = "ZXY"


def write_bvh(motion: Motion, path: Path, progress: Progress) -> None:
    motion = fitted(motion)
    if motion.rotations is None:
        cause = tr("BVH needs a skeleton, and two arms and two legs were not found among this take's points")
        raise FileError(path, cause)
    with written_bytes(path) as file:
        _dump(motion, motion.rotations, file, progress)


def _dump(motion: Motion, rotations: Floats, file: BinaryIO, progress: Progress) -> None:
    skeleton = motion.skeleton
    channels: dict[int, tuple[str, ...]] = {}
    columns: list[Floats] = []
    for joint in _depth_first(skeleton, -1):
        progress(0.3 * len(channels) / len(skeleton))
        named = _channel_values(motion, joint, rotations[:, joint])
        channels[joint] = tuple(named)
        columns += named.values()
    lines = ["HIERARCHY", *_joint_lines(skeleton, channels, -1, "")]
    lines += ["MOTION", f"Frames: {len(motion)}", f"Frame Time: {1 / motion.fps:.10f}", ""]
    file.write("\n".join(lines).encode())
    row = " ".join(
        ["%.6f" if "position" in name else "%.4f" for names in channels.values() for name in names]
    )
    report = within(progress, 0.3, 1)
    for start in range(0, len(motion), _BLOCK):
        report(start / len(motion))
        block = np.stack([column[start : start + _BLOCK] for column in columns], axis=1)
        # Row by row: one long formatting call would hold the GIL, and with it the window.
        file.write("".join(row % tuple(values.tolist()) + "\n" for values in block).encode())


def _depth_first(skeleton: Skeleton, parent: int) -> Iterator[int]:
    for joint in _children(skeleton.parents, parent):
        yield joint
        yield from _depth_first(skeleton, joint)


def _children(parents: tuple[int, ...], parent: int) -> list[int]:
    return [child for child, its_parent in enumerate(parents) if its_parent == parent]


def _channel_values(motion: Motion, joint: int, turns: Floats) -> dict[str, Floats]:
    """A joint's columns by channel name. It gains rotation channels only if its own cannot hold `turns`."""
    skeleton = motion.skeleton
    names = list(skeleton.channels[joint])
    order = "".join(name[0] for name in names if "rotation" in name)
    angles = euler.angles_about(turns, order)
    if angles is None:
        order, angles = _FULL_ORDER, euler.smooth_angles(turns, _FULL_ORDER)
        names = [name for name in names if "position" in name] + [f"{axis}rotation" for axis in order]
    values = {
        f"{axis}rotation": column.astype(np.float32) for axis, column in zip(order, angles.T, strict=True)
    }
    for slot in np.flatnonzero(skeleton.sliding == joint):
        places = motion.translations[:, slot] - skeleton.adds_positions * skeleton.offsets[joint]
        values |= {f"{axis}position": column for axis, column in zip("XYZ", places.T, strict=True)}
    return {name: values[name] for name in names}


def _joint_lines(
    skeleton: Skeleton, channels: dict[int, tuple[str, ...]], parent: int, indent: str
) -> Iterator[str]:
    for joint in _children(skeleton.parents, parent):
        yield f"{indent}{'ROOT' if parent < 0 else 'JOINT'} {skeleton.names[joint]}"
        yield f"{indent}{{"
        yield f"{indent}\t{_offset(skeleton.offsets[joint])}"
        yield f"{indent}\t{' '.join(['CHANNELS', str(len(channels[joint])), *channels[joint]])}"
        yield from _joint_lines(skeleton, channels, joint, indent + "\t")
        for tip in _children(skeleton.tip_parents, joint):
            yield from (
                f"{indent}\t{line}"
                for line in ("End Site", "{", f"\t{_offset(skeleton.tip_offsets[tip])}", "}")
            )
        yield f"{indent}}}"


def _offset(vector: Floats) -> str:
    return "OFFSET " + " ".join(f"{value:.6f}" for value in vector)
