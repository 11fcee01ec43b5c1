"""What a user can put right about a recording: its rate, units, up axis, body map and dancer."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.i18n import translatable as _
from buyofu_studio.motion.body.dancers import dancers_of
from buyofu_studio.motion.body.inference import body_with
from buyofu_studio.motion.body.point_tree import PointTree
from buyofu_studio.motion.body_map import ARM, LEG, SIDES, BodyMap
from buyofu_studio.motion.fitting.takes import fitted
from buyofu_studio.motion.recording import FASTEST_FPS, SLOWEST_FPS, Motion
from buyofu_studio.motion.skeleton import Skeleton

ROLE_TITLES = {
    "pelvis": _("Pelvis"),
    "chest": _("Chest"),
    "head": _("Head"),
    "left_shoulder": _("Left shoulder"),
    "left_elbow": _("Left elbow"),
    "left_wrist": _("Left wrist"),
    "right_shoulder": _("Right shoulder"),
    "right_elbow": _("Right elbow"),
    "right_wrist": _("Right wrist"),
    "left_hip": _("Left hip"),
    "left_knee": _("Left knee"),
    "left_foot": _("Left ankle"),
    "left_toe": _("Left toe"),
    "right_hip": _("Right hip"),
    "right_knee": _("Right knee"),
    "right_foot": _("Right ankle"),
    "right_toe": _("Right toe"),
}
UP_AXES = {
    "+X": (1.0, 0.0, 0.0),
    "+Y": (0.0, 1.0, 0.0),
    "+Z": (0.0, 0.0, 1.0),
    "-X": (-1.0, 0.0, 0.0),
    "-Y": (0.0, -1.0, 0.0),
    "-Z": (0.0, 0.0, -1.0),
}
_SMALLEST_SCALE, _LARGEST_SCALE = 1e-4, 1e4


def dancers_in(motion: Motion) -> list[str]:
    """A title for each dancer, in the order that `corrected` counts them from 0."""
    return [
        name or tr("Dancer {number}", number=number)
        for number, (name, _points) in enumerate(dancers_of(motion.captured.skeleton), 1)
    ]


def corrected(
    motion: Motion,
    *,
    fps: float | None = None,
    scale: float = 1.0,
    up: str | None = None,
    roles: Mapping[str, int | None] | None = None,
    dancer: int | None = None,
) -> Motion:
    """`motion` as the user says it is. Raises `BuyofuError` for a correction that cannot work.

    The dancer is chosen first, so `roles` counts the points of that dancer alone. None takes a role away.
    Of a fitted skeleton it is the points that are corrected, and then fitted again.
    """
    check_corrections(fps, scale, up)
    if motion.fit:
        points = corrected(motion.captured, fps=fps, scale=scale, up=up, roles=roles, dancer=dancer)
        return motion if points is motion.captured else fitted(points)
    if dancer is not None:
        motion = _alone(motion, dancer)
    if fps is not None:
        motion = replace(motion, fps=fps, glove=motion.glove and replace(motion.glove, fps=fps))
    if scale != 1:
        motion = _scaled(motion, scale)
    if up is not None or roles:
        motion = replace(motion, given_body=_body(motion, up, roles or {}))
    return motion


def check_corrections(fps: float | None, scale: float, up: str | None) -> None:
    """Refuse what could not work on any take."""
    if fps is not None:
        check_rate(fps)
    if not _SMALLEST_SCALE <= scale <= _LARGEST_SCALE:
        raise BuyofuError(
            tr("The scale must be between {low:g} and {high:g}.", low=_SMALLEST_SCALE, high=_LARGEST_SCALE)
        )
    if up is not None and up not in UP_AXES:
        raise BuyofuError(tr("The up axis must be one of {axes}.", axes=", ".join(UP_AXES)))


def check_rate(fps: float) -> None:
    if not SLOWEST_FPS <= fps <= FASTEST_FPS:
        raise BuyofuError(
            tr("The frame rate must be between {low} and {high}.", low=SLOWEST_FPS, high=FASTEST_FPS)
        )


def _alone(motion: Motion, dancer: int) -> Motion:
    whole, dancers = motion.skeleton, dancers_of(motion.skeleton)
    if not 0 <= dancer < len(dancers):
        raise BuyofuError(
            tr("There is no dancer {number}; the file holds {count}.", number=dancer + 1, count=len(dancers))
        )
    if len(dancers) == 1:
        return motion
    joints = [point for point in dancers[dancer][1] if point < len(whole)]
    tips = [point - len(whole) for point in dancers[dancer][1] if point >= len(whole)]
    numbers = {-1: -1} | {joint: number for number, joint in enumerate(joints)}
    skeleton = Skeleton(
        tuple(whole.names[joint] for joint in joints),
        tuple(numbers[whole.parents[joint]] for joint in joints),
        whole.offsets[joints],
        tuple(whole.channels[joint] for joint in joints),
        tuple(numbers[whole.tip_parents[tip]] for tip in tips),
        whole.tip_offsets[tips],
        whole.adds_positions,
    )
    translations = np.ascontiguousarray(motion.translations[:, np.isin(whole.sliding, joints)])
    rotations = None if motion.rotations is None else np.ascontiguousarray(motion.rotations[:, joints])
    return Motion(skeleton, motion.fps, translations, rotations, motion.warnings)


def _scaled(motion: Motion, scale: float) -> Motion:
    skeleton, body = motion.skeleton, motion.given_body
    return replace(
        motion,
        skeleton=replace(
            skeleton, offsets=skeleton.offsets * scale, tip_offsets=skeleton.tip_offsets * scale
        ),
        translations=motion.translations * np.float32(scale),
        given_body=body and replace(body, height=body.height * scale, floor=body.floor * scale),
    )


def _body(motion: Motion, up: str | None, changes: Mapping[str, int | None]) -> BodyMap:
    roles = {role: point for role, point in {**motion.body.roles, **changes}.items() if point is not None}
    tree = PointTree(motion.skeleton.point_parents, motion.survey().astype(float))
    if changes:
        _check_roles(motion, tree, roles)
    members = sorted({*motion.body.members, *roles.values()})
    return body_with(motion.skeleton, tree, roles, members, UP_AXES[up] if up else None)


def _check_roles(motion: Motion, tree: PointTree, roles: Mapping[str, int]) -> None:
    for role, point in roles.items():
        if role not in ROLE_TITLES or not 0 <= point < len(tree.parents):
            raise BuyofuError(tr("The body map cannot give {role} to point {point}.", role=role, point=point))
    limbs = [[f"{side}_{joint}" for joint in limb] for limb in (ARM, LEG) for side in SIDES]
    joints = [role for limb in limbs for role in limb if role in roles]
    if lacking := [role for role in ("pelvis", "chest")[: 1 + (len(joints) == 12)] if role not in roles]:
        raise BuyofuError(tr("The body map needs a point for: {part}.", part=_title(lacking[0])))
    holders: dict[int, str] = {}
    for role in joints:
        if (other := holders.setdefault(roles[role], role)) != role:
            raise BuyofuError(tr("{first} and {second} cannot be one point.", **_titles(other, role)))
    bones = [(a, b) for limb in limbs for a, b in pairwise(limb) if a in roles and b in roles]
    for top, end in bones:
        if tree.distance(roles[top], roles[end]) == 0:
            raise BuyofuError(tr("{first} and {second} cannot be one point.", **_titles(top, end)))
    if motion.skeleton.is_loose:
        return
    # Rotations are carried from joint to joint, so the map has to follow the skeleton.
    bones += [("chest", role) for role in ("head", "left_shoulder", "right_shoulder")]
    bones += [(f"{side}_foot", f"{side}_toe") for side in SIDES]
    for top, end in bones:
        if top in roles and end in roles and roles[top] not in tree.paths[roles[end]]:
            raise BuyofuError(tr("{second} must hang from {first} in the skeleton.", **_titles(top, end)))
    for role in (role for role in ("pelvis", "chest", *joints) if role in roles):
        if roles[role] >= len(motion.skeleton):
            raise BuyofuError(tr("{part} must be a joint, not the tip of a bone.", part=_title(role)))


def _title(role: str) -> str:
    return tr(ROLE_TITLES[role])


def _titles(first: str, second: str) -> dict[str, str]:
    return {"first": _title(first), "second": _title(second)}
