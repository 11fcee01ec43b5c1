"""From a table of BVH channel values to translations and quaternions."""

from dataclasses import replace

import numpy as np

from buyofu_studio.formats.motions.options import Positions
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.numerics.arrays import Bools, Floats, Ints, lengths, unit
from buyofu_studio.numerics.jit import kernel
from buyofu_studio.numerics.rotations import quaternions

_BLOCK = 1024  # rows whose sines stay in the processor's cache


def motion_from(skeleton: Skeleton, values: Floats, fps: float, positions: Positions) -> Motion:
    """The motion in `(frames, channels)` `values`, with NaN filled from neighbouring frames."""
    has_gaps = bool(np.isnan(values).any())
    if has_gaps:
        values[:, np.isnan(values).all(axis=0)] = 0
    written, present = _position_values(skeleton, values)
    rotations = _rotations(skeleton, values)
    if has_gaps:
        fill_gaps(written, np.zeros(3), are_rotations=False)
        fill_gaps(rotations, quaternions.IDENTITY, are_rotations=True)
    warnings = []
    if positions == Positions.AUTO and _are_differences(skeleton, written):
        positions = Positions.ADD
        warnings.append(
            tr("The position channels stay near zero, so they were added to the joints' offsets.")
        )
    if any("scale" in name for listed in skeleton.channels for name in listed):
        warnings.append(tr("Scale channels were ignored."))
    adds = positions == Positions.ADD
    written += (skeleton.offsets[skeleton.sliding] * (adds | ~present)).astype(np.float32)
    kept = tuple(tuple(name for name in listed if "scale" not in name) for listed in skeleton.channels)
    return Motion(
        replace(skeleton, channels=kept, adds_positions=adds), fps, written, rotations, tuple(warnings)
    )


def _columns(skeleton: Skeleton, kind: str) -> tuple[Ints, Ints, Ints]:
    """The column, joint and axis of each channel of one `kind`."""
    listed = [(joint, name) for joint, names in enumerate(skeleton.channels) for name in names]
    found = [
        (column, joint, "XYZ".index(name[0])) for column, (joint, name) in enumerate(listed) if kind in name
    ]
    columns, joints, axes = np.array(found, np.int64).reshape(-1, 3).T.copy()
    return columns, joints, axes


def _position_values(skeleton: Skeleton, values: Floats) -> tuple[Floats, Bools]:
    columns, joints, axes = _columns(skeleton, "position")
    slots = np.searchsorted(skeleton.sliding, joints)
    written = np.zeros((len(values), len(skeleton.sliding), 3), np.float32)
    written[:, slots, axes] = values[:, columns]
    present = np.zeros(written.shape[1:], bool)
    present[slots, axes] = True
    return written, present


def _are_differences(skeleton: Skeleton, written: Floats) -> bool:
    bones = lengths(skeleton.offsets[skeleton.sliding])
    telling = (np.array(skeleton.parents)[skeleton.sliding] >= 0) & (bones > 1e-4 * bones.max(initial=0))
    if not telling.any():
        return False
    usual = np.median(lengths(written[:: len(written) // 200 + 1, telling]), axis=0)
    return bool(np.mean(usual < 0.2 * bones[telling]) >= 0.8)


def _rotations(skeleton: Skeleton, values: Floats) -> Floats:
    columns, joints, axes = _columns(skeleton, "rotation")
    rotations = np.empty((len(values), len(skeleton), 4), np.float32)
    for start in range(0, len(values), _BLOCK):
        halves = values[start : start + _BLOCK].take(columns, axis=1) * np.float32(np.pi / 360)
        _compose(np.sin(halves), np.cos(halves), joints, axes, rotations[start : start + _BLOCK])
    return rotations


@kernel
def _compose(sines: Floats, cosines: Floats, joints: Ints, axes: Ints, rotations: Floats) -> None:
    """Multiply each joint's turns about single axes, in channel order."""
    for frame in range(len(sines)):
        channel = 0
        for joint in range(rotations.shape[1]):
            x = y = z = np.float32(0)
            w = np.float32(1)
            while channel < len(joints) and joints[channel] == joint:
                s, c = sines[frame, channel], cosines[frame, channel]
                if axes[channel] == 0:
                    x, y, z, w = x * c + w * s, y * c + z * s, z * c - y * s, w * c - x * s
                elif axes[channel] == 1:
                    x, y, z, w = x * c - z * s, y * c + w * s, z * c + x * s, w * c - y * s
                else:
                    x, y, z, w = x * c + y * s, y * c - x * s, z * c + w * s, w * c - z * s
                channel += 1
            rotations[frame, joint, 0], rotations[frame, joint, 1] = x, y
            rotations[frame, joint, 2], rotations[frame, joint, 3] = z, w


def fill_gaps(series: Floats, default: Floats, *, are_rotations: bool) -> None:
    """Interpolate, in place, each joint of `(frames, joints, n)` across the frames where it has NaN."""
    for joint in range(series.shape[1]):
        values = series[:, joint]
        missing = np.isnan(values).any(axis=1)
        if missing.all():
            values[:] = default
        elif missing.any():
            known = quaternions.continuous(values[~missing]) if are_rotations else values[~missing]
            gaps, frames = np.flatnonzero(missing), np.flatnonzero(~missing)
            filled = np.stack([np.interp(gaps, frames, column) for column in known.T], axis=1)
            values[missing] = unit(filled) if are_rotations else filled
