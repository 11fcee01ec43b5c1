"""Finding the skeleton of an AMC file, and putting the two together."""

from contextlib import suppress
from difflib import SequenceMatcher
from itertools import groupby
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.acclaim.amc import Amc
from buyofu_studio.formats.motions.acclaim.asf import Asf, Bone
from buyofu_studio.formats.motions.jointed import Joint, jointed_motion, stated_rate, turns_about
from buyofu_studio.formats.motions.options import MissingSkeletonError, ReadOptions
from buyofu_studio.formats.motions.text_lines import check_extent, listed
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, within

_ASSUMED_FPS = 120.0


def read_amc(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    amc, warnings = Amc(path, within(progress, 0, 0.9)), list[str]()
    asf = _fitting(path, amc, options.skeleton) if options.skeleton else _found(path, amc, warnings)
    check_extent(path, amc.frames, len(asf.bones))
    rows = {key: amc.values(key, len(bone.freedoms)) for key, bone in asf.bones.items()}
    if still := [bone.name for key, bone in asf.bones.items() if bone.freedoms and rows[key] is None]:
        warnings.append(
            tr("These bones have no rows and keep their rest pose: {names}.", names=listed(still))
        )
    if any("l" in bone.freedoms for bone in asf.bones.values()):
        warnings.append(tr("Changes in the bones' lengths were ignored."))
    in_degrees = "degrees" in amc.settings or ("radians" not in amc.settings and asf.in_degrees)
    joints = [
        _joint(asf, bone, np.zeros((amc.frames, len(bone.freedoms))) if row is None else row, in_degrees)
        for bone, row in zip(asf.bones.values(), rows.values(), strict=True)
    ]
    fps = options.fps or stated_rate(amc.settings.get("samples-per-second", ""), _ASSUMED_FPS, warnings)
    return jointed_motion(joints, fps, warnings)


def _joint(asf: Asf, bone: Bone, values: Floats, in_degrees: bool) -> Joint:
    angles = bone.axis[["xyz".index(axis) for axis in bone.axis_order]]
    own_axes = turns_about(bone.axis_order, np.radians(angles) if asf.in_degrees else angles)
    turning = {name[1]: column for column, name in enumerate(bone.freedoms) if name[0] == "r"}
    angles = values[:, list(turning.values())]
    turns = turns_about("".join(turning), np.radians(angles) if in_degrees else angles)
    turns = quaternions.multiply(quaternions.multiply(own_axes, turns), quaternions.inverse(own_axes))
    sliding = {"xyz".index(name[1]): column for column, name in enumerate(bone.freedoms) if name[0] == "t"}
    shifts = np.zeros((len(values) if sliding else 1, 3))
    shifts[:, list(sliding)] = values[: len(shifts), list(sliding.values())]
    if bone.parent is None:
        return Joint(bone.name, None, asf.position + shifts, turns, np.zeros(3))
    parent = asf.bones[bone.parent]
    translations = parent.direction * parent.length + quaternions.rotate(own_axes, shifts)
    return Joint(bone.name, parent.name, translations, turns, bone.direction * bone.length)


def _fitting(path: Path, amc: Amc, skeleton: Path) -> Asf:
    asf = Asf(skeleton)
    for name, width in amc.widths().items():
        if name not in asf.bones or len(asf.bones[name].freedoms) != width:
            cause = tr(
                "{skeleton} does not fit: it has no bone {name!r} that moves by {count} number(s)",
                skeleton=skeleton.name,
                name=name[:40],
                count=width,
            )
            raise MissingSkeletonError(path, cause)
    return asf


def _found(path: Path, amc: Amc, warnings: list[str]) -> Asf:
    """The ASF that the AMC names, else the one beside it whose bones fit and whose name is closest."""

    def closeness(skeleton: Path) -> tuple[bool, int, float]:
        name, take = _stem(skeleton), _stem(path)
        shared_start = next(end for end in range(len(name), -1, -1) if take.startswith(name[:end]))
        return name == _stem(Path(amc.skeleton_name)), shared_start, SequenceMatcher(None, name, take).ratio()

    faults = []
    for (is_named, *_), equals in groupby(sorted(_beside(path), key=closeness, reverse=True), closeness):
        fitting = []
        for skeleton in equals:
            try:
                fitting.append(_fitting(path, amc, skeleton))
            except FileError as error:
                faults.append(error.cause if error.path == path else str(error))
        if len(fitting) > 1:
            names = listed([asf.path.name for asf in fitting])
            raise MissingSkeletonError(path, tr("several skeletons fit; choose one of {names}", names=names))
        for asf in fitting:
            if not is_named and not _stem(path).startswith(_stem(asf.path)):
                warnings.append(
                    tr(
                        "The skeleton {name} was taken, as its bones fit; check that it is this dancer's.",
                        name=asf.path.name,
                    )
                )
            return asf
    reason = faults[0] if faults else tr("there is none in its folder")
    raise MissingSkeletonError(
        path,
        tr("an AMC file needs its ASF skeleton ({reason}); choose it, or give --skeleton", reason=reason),
    )


def _beside(path: Path) -> list[Path]:
    with suppress(OSError):
        files = (file for file in sorted(path.parent.iterdir()) if not file.name.startswith("."))
        return [file for file in files if file.name.lower().endswith((".asf", ".asf.gz")) and file.is_file()]
    return []


def _stem(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).stem
