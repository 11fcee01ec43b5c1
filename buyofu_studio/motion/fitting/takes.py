"""From a take of loose points to a dancer that keeps those points."""

from dataclasses import replace

import numpy as np

from buyofu_studio.i18n import tr
from buyofu_studio.motion.body.inference import body_with
from buyofu_studio.motion.body.point_tree import PointTree
from buyofu_studio.motion.body_map import SIDES, BodyMap
from buyofu_studio.motion.fitting.sensors import jointed_sensors
from buyofu_studio.motion.markers.proportions import undistortion
from buyofu_studio.motion.recording import Motion
from buyofu_studio.numerics.arrays import Floats, unit
from buyofu_studio.progress import Progress, silent

_CLEARLY_BACKWARD = -0.012  # body heights


def fitted(motion: Motion, progress: Progress = silent) -> Motion:
    """`motion` with a skeleton, if it is loose points among which both arms and legs were found."""
    if not motion.skeleton.is_loose or not motion.body.is_human:
        return motion
    points, matrix = motion, np.eye(3)
    if motion.rotations is None and (stretch := undistortion(motion.survey(), motion.body.roles)) is not None:
        points, matrix = _undistorted(motion, stretch), matrix @ stretch
    if _is_left_handed(points.body, points.body.to_stage(points.survey())):
        axis = int(np.argmax(np.abs(points.body.upright[0])))
        points, matrix[:, axis] = _reflected(points, axis), -matrix[:, axis]
    if (dancer := jointed_sensors(points)) is None:
        from buyofu_studio.motion.fitting.solver import solved  # SciPy is slow to import

        dancer = solved(points, progress)
    return dancer.fitted_to(motion, matrix)


def _undistorted(points: Motion, matrix: Floats) -> Motion:
    note = tr(
        "These are a picture's coordinates; the skeleton has width ×{width:.2g} and depth ×{depth:.2g}.",
        width=matrix[0, 0],
        depth=matrix[2, 2],
    )
    old, points = points.body, replace(points, translations=points.translations @ matrix.astype(np.float32))
    tree = PointTree(points.skeleton.point_parents, points.survey().astype(float))
    body = body_with(points.skeleton, tree, dict(old.roles), list(old.members), old.up)
    return replace(points, warnings=(*points.warnings, note), given_body=body)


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
