"""From a take of loose points to a dancer that keeps those points."""

from dataclasses import replace

import numpy as np

from buyofu_studio.i18n import tr
from buyofu_studio.motion.body_map import SIDES, BodyMap
from buyofu_studio.motion.fitting.sensors import jointed_sensors
from buyofu_studio.motion.recording import Motion
from buyofu_studio.numerics.arrays import Floats, unit
from buyofu_studio.progress import Progress, silent

_CLEARLY_BACKWARD = -0.012  # body heights


def fitted(motion: Motion, progress: Progress = silent) -> Motion:
    """`motion` with a skeleton, if it is loose points among which both arms and legs were found."""
    if not motion.skeleton.is_loose or not motion.body.is_human:
        return motion
    points, flip = motion, None
    if _is_left_handed(motion.body, motion.body.to_stage(motion.survey())):
        flip = int(np.argmax(np.abs(motion.body.upright[0])))
        points = _reflected(motion, flip)
    if (dancer := jointed_sensors(points)) is None:
        from buyofu_studio.motion.fitting.solver import solved  # SciPy is slow to import

        dancer = solved(points, progress)
    return dancer.fitted_to(motion, flip)


def _is_left_handed(body: BodyMap, staged: Floats) -> bool:
    """Knees bend forward and toes point forward. Going by the named sides, these do so backward."""

    def both(joint: str) -> Floats:
        return staged[:, [body.roles[f"{side}_{joint}"] for side in SIDES]]

    hips, knees, ankles = both("hip"), both("knee"), both("foot")
    leftward = unit(hips[:, :1] - hips[:, 1:])
    signs = [np.sum((knees - (hips + ankles) / 2) * np.cross(leftward, unit(hips - ankles)), axis=2).mean()]
    if body.has("left_toe", "right_toe"):
        signs.append(np.sum((both("toe") - ankles) * np.cross(leftward, unit(knees - ankles)), axis=2).mean())
        # Hip markers lie ahead of the joint, which makes a straight knee seem to bend a little backward.
        return bool(signs[1] < 0 and sum(signs) < 2 * _CLEARLY_BACKWARD)
    return bool(signs[0] < 1.5 * _CLEARLY_BACKWARD)


def _reflected(points: Motion, axis: int) -> Motion:
    signs = np.where(np.arange(3) == axis, -1, 1).astype(np.float32)
    note = tr(
        "The axes are left-handed, as in Unity; {axis} was reversed in the skeleton so that left stays left.",
        axis="XYZ"[axis],
    )
    return replace(
        points,
        translations=points.translations * signs,
        rotations=None if points.rotations is None else points.rotations * np.append(-signs, np.float32(1)),
        warnings=(*points.warnings, note),
        given_body=points.body,
    )
