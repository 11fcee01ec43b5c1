"""Inferring the body map of a rig that we have never seen."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from buyofu_studio.motion.body.dancers import dancers_of
from buyofu_studio.motion.body.hand_finding import find_lone_hand
from buyofu_studio.motion.body.joint_names import Meaning, meaning_of
from buyofu_studio.motion.body.limb_finding import find_fingers, find_limbs
from buyofu_studio.motion.body.point_tree import PointTree
from buyofu_studio.motion.body_map import LEG, SIDES, BodyMap
from buyofu_studio.motion.markers.proportions import is_picture
from buyofu_studio.motion.markers.roles import marker_roles
from buyofu_studio.motion.skeleton import Skeleton
from buyofu_studio.numerics.arrays import Floats, lengths, unit

_ANKLE_TO_SHOULDER = 0.77  # share of an adult's height
_SHOULDERS_TO_HEAD = 0.08
_AXES = np.array([[0, 1, 0], [0, 0, 1], [1, 0, 0], [0, -1, 0], [0, 0, -1], [-1, 0, 0]], float)
_AXIS_HABIT = np.array([0.3, 0.15, 0, -0.1, -0.1, -0.1])  # exporters nearly always choose +Y or +Z
_RARELY_X = 0.6


def infer_body(skeleton: Skeleton, places: Floats) -> BodyMap:
    """The body map, from joint names where they help and otherwise from `(frames, points, 3)` places."""
    tree = PointTree(skeleton.point_parents, places.astype(float))
    members = dancers_of(skeleton)[0][1]
    if skeleton.is_loose:
        roles, on_body = marker_roles([skeleton.names[point] for point in members], tree.places[:, members])
        roles = {role: members[marker] for role, marker in roles.items()}
        return body_with(skeleton, tree, roles, [members[marker] for marker in on_body])
    meanings = _meanings(skeleton, members)
    roles = find_limbs(tree, meanings)
    roles = _loose_roles(meanings) | roles | _trunk_roles(tree, roles)
    if not roles and (hand := find_lone_hand(tree, meanings)):
        roles = {f"{hand[0]}_wrist": hand[1], "pelvis": hand[1]}
    if "chest" in roles:
        roles.pop("head", None)
        roles |= _head_role(tree, meanings, roles)
    if "pelvis" in roles:
        members = _without_static_roots(tree, members, roles["pelvis"])
    roles.setdefault("pelvis", members[0])
    return body_with(skeleton, tree, roles, members)


def body_with(
    skeleton: Skeleton,
    tree: PointTree,
    roles: dict[str, int],
    members: list[int],
    up: tuple[float, float, float] | None = None,
) -> BodyMap:
    """The body map that has these roles: its fingers, height, floor and, unless it is given, up axis."""
    meanings = _meanings(skeleton, range(len(tree.parents)))
    fingers = {
        f"{side}_{finger}": chain
        for side in SIDES
        if f"{side}_wrist" in roles
        for finger, chain in find_fingers(tree, meanings, roles[f"{side}_wrist"]).items()
    }
    height = _height(tree, roles, members)
    x, y, z = up or _up_axis(tree, roles, members, height).tolist()
    floor = np.percentile((tree.places[:, members] @ [x, y, z]).min(axis=1), 10)
    return BodyMap(roles, fingers, tuple(members), (x, y, z), height, float(floor))


def _meanings(skeleton: Skeleton, points: Iterable[int]) -> dict[int, Meaning]:
    return {
        point: meaning_of(skeleton.names[point]) if point < len(skeleton) else Meaning(None, None)
        for point in points
    }


def _without_static_roots(tree: PointTree, members: list[int], pelvis: int) -> list[int]:
    """Some rigs hang the dancer from a reference point on the floor, which is no part of the body."""
    above = tree.paths[pelvis][:-1]
    branches = Counter(tree.parents[point] for point in members)
    leading = next((n for n, point in enumerate(above) if branches[point] > 1), len(above))
    return [point for point in members if point not in above[:leading]]


def _loose_roles(meanings: dict[int, Meaning]) -> dict[str, int]:
    """Roles known from a name alone, for trackers and partial rigs that have no whole limbs."""
    roles: dict[str, int] = {}
    for point, meaning in meanings.items():
        if meaning.side and meaning.part in ("wrist", "foot"):
            roles.setdefault(f"{meaning.side}_{meaning.part}", point)
        elif not meaning.side and meaning.part in ("head", "pelvis"):
            roles.setdefault(meaning.part, point)
    return roles


def _trunk_roles(tree: PointTree, limbs: dict[str, int]) -> dict[str, int]:
    roles = {
        role: tree.fork(limbs[f"left_{joint}"], limbs[f"right_{joint}"])
        for role, joint in (("pelvis", "hip"), ("chest", "shoulder"))
        if f"left_{joint}" in limbs
    }
    for side in SIDES:
        if (ankle := limbs.get(f"{side}_foot")) is not None:
            foot = tree.between(ankle, tree.deepest(tree.below(ankle)))
            toes = (
                point for point in foot if tree.distance(ankle, point) > 0.5 * tree.distance(ankle, foot[-1])
            )
            if (toe := next(toes, None)) is not None:
                roles[f"{side}_toe"] = toe
    return roles


def _head_role(tree: PointTree, meanings: dict[int, Meaning], roles: dict[str, int]) -> dict[str, int]:
    chest, shoulders = roles["chest"], [roles[f"{side}_shoulder"] for side in SIDES]
    limbs = shoulders + [roles[f"{side}_hip"] for side in SIDES if f"{side}_hip" in roles]
    taken = {point for limb in limbs for point in _branch_to(tree, chest, limb)}
    others = [point for point in tree.below(chest)[1:] if point not in taken]
    if not others:
        return {}
    neck = tree.between(chest, tree.deepest(others))
    if named := [point for point in neck if meanings[point] == Meaning(None, "head")]:
        return {"head": named[0]}
    rise = lengths(tree.places[:, neck] - tree.places[:, shoulders].mean(axis=1, keepdims=True)).mean(axis=0)
    height = _height(tree, roles, others)
    return {"head": neck[int(np.argmin(np.abs(rise - _SHOULDERS_TO_HEAD * height)))]}


def _branch_to(tree: PointTree, chest: int, limb: int) -> list[int]:
    way = tree.between(tree.fork(chest, limb), limb)
    return tree.below(way[0]) if way else []


def _has_both(roles: dict[str, int], *joints: str) -> bool:
    return all(f"{side}_{joint}" in roles for side in SIDES for joint in joints)


def _middle(tree: PointTree, roles: dict[str, int], joint: str) -> Floats:
    middle: Floats = tree.places[:, [roles[f"{side}_{joint}"] for side in SIDES]].mean(axis=1)
    return middle


def _height(tree: PointTree, roles: dict[str, int], members: list[int]) -> float:
    if not _has_both(roles, *LEG, "shoulder"):
        return float(np.median(lengths(np.ptp(tree.places[:, members], axis=1)))) or 1.0
    legs = sum(
        tree.distance(roles[f"{side}_knee"], roles[f"{side}_{joint}"])
        for side in SIDES
        for joint in ("hip", "foot")
    )
    trunk = np.percentile(lengths(_middle(tree, roles, "shoulder") - _middle(tree, roles, "hip")), 80)
    return float(legs / 2 + trunk) / _ANKLE_TO_SHOULDER or 1.0


def _up_axis(tree: PointTree, roles: dict[str, int], members: list[int], height: float) -> Floats:
    """The axis along which the dancer stands, and on which the lowest point keeps to one level.

    The second sign decides for a dancer who spends most of the take lying down.
    """
    are_markers = all(tree.parents[point] < 0 for point in members)
    if are_markers and is_picture(tree.places, roles):
        return np.array([0, -1.0, 0])
    if _has_both(roles, "hip", "foot"):
        top = _middle(tree, roles, "shoulder" if _has_both(roles, "shoulder") else "hip")
        standing = np.percentile(unit(top - _middle(tree, roles, "foot")) @ _AXES.T, 90, axis=0)
        wandering = (tree.places[:, members] @ _AXES.T).min(axis=1).std(axis=0) / height
        axis: Floats = _AXES[np.argmax(standing - np.minimum(4 * wandering, 0.5) + _AXIS_HABIT)]
        return axis
    # Markers have no limbs, but a dancer is taller than wide. Hands and props keep the usual axis.
    extents = np.median(np.ptp(tree.places[:, members], axis=1), axis=0) @ _AXES[:3].T
    usual: Floats = _AXES[np.argmax(are_markers * extents * [1, 1, _RARELY_X])]
    return usual
