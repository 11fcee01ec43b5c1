"""From a take of loose points to a dancer that keeps those points."""

from dataclasses import replace

import numpy as np

from buyofu_studio.i18n import tr
from buyofu_studio.motion.body.inference import body_with
from buyofu_studio.motion.body.point_tree import PointTree
from buyofu_studio.motion.body_map import SIDES, BodyMap
from buyofu_studio.motion.fitting.sensors import jointed_sensors
from buyofu_studio.motion.markers.proportions import is_picture, undistortion
from buyofu_studio.motion.recording import Motion
from buyofu_studio.numerics.arrays import Floats, lengths, unit
from buyofu_studio.progress import Progress, silent

_CLEARLY_BACKWARD, _AT_THE_ORIGIN = -0.012, 0.01  # body heights


def fitted(motion: Motion, progress: Progress = silent) -> Motion:
    """`motion` with a skeleton, if it is loose points among which both arms and legs were found."""
    if not motion.skeleton.is_loose or not motion.body.is_human:
        return motion
    matrix: Floats = np.eye(3)
    points, is_moved = motion, False
    if motion.rotations is None and is_picture(motion.survey(), motion.body.roles):
        matrix, is_moved = undistortion(motion.survey(), motion.body.roles), True
        points = _from_picture(motion, matrix)
    elif lengths(motion.body.centre(motion.survey())).max() < _AT_THE_ORIGIN * motion.body.height:
        points, is_moved = _from_hips(motion), True
    if _is_left_handed(points.body, points.body.to_stage(points.survey())):
        axis = int(np.argmax(np.abs(points.body.upright[0])))
        points, matrix[:, axis] = _reflected(points, axis), -matrix[:, axis]
    if (dancer := jointed_sensors(points)) is None:
        from buyofu_studio.motion.fitting.solver import solved  # SciPy is slow to import

        dancer = solved(points, progress)
    return dancer.fitted_to(motion, matrix, is_moved)


def _from_picture(points: Motion, matrix: Floats) -> Motion:
    from buyofu_studio.motion.fitting.grounding import out_of_perspective

    note = tr(
        "These are a picture's coordinates; the skeleton has width ×{width:.2g} and depth ×{depth:.2g}.",
        width=matrix[0, 0],
        depth=matrix[2, 2],
    )
    places = points.translations @ matrix.astype(np.float32)
    return _moved(points, out_of_perspective(places, points.body, points.fps, matrix[0, 0] / 2), note)


def _from_hips(points: Motion) -> Motion:
    from buyofu_studio.motion.fitting.grounding import standing

    note = tr("The points are counted from the hips, so the skeleton stays on one spot of the floor.")
    return _moved(points, standing(points.translations, points.body, points.fps), note)


def _moved(points: Motion, places: Floats, note: str) -> Motion:
    old, points = points.body, replace(points, translations=places)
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
