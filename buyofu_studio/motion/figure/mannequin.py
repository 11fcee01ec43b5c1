"""The design of the figure: a mannequin for a dancer, linked beads for markers, else plain bones."""

from weakref import WeakKeyDictionary

import numpy as np

from buyofu_studio.motion import SIDES, Motion
from buyofu_studio.motion.figure.hand import add_hand, add_lone_hand
from buyofu_studio.motion.figure.pieces import Blueprint, Figure, Piece, Place, at, between, towards
from buyofu_studio.motion.figure.solids import SIDE_COLOURS, TRUNK
from buyofu_studio.motion.markers.links import bones_of, links_of, sides_of_markers
from buyofu_studio.motion.markers.names import sides_by_name, without_shared_prefix
from buyofu_studio.numerics.arrays import lengths, unit

_HAIR = (0.3, 0.24, 0.22)
_figures: WeakKeyDictionary[Motion, Figure] = WeakKeyDictionary()


def figure_for(motion: Motion) -> Figure:
    if motion not in _figures:
        plan = Blueprint(motion)
        if motion.skeleton.is_loose:
            _add_markers(plan, motion)
        elif plan.body.is_human and motion.rotations is not None:
            _add_trunk(plan)
            _add_head(plan)
            for side in SIDES:
                _add_limbs(plan, side)
                _add_foot(plan, side)
                add_hand(plan, side)
        elif plan.body.fingers and not plan.body.has("left_elbow") and not plan.body.has("right_elbow"):
            add_lone_hand(plan)
        else:
            _add_plain_bones(plan)
        _figures[motion] = Figure(plan)
    return _figures[motion]


def _pair(plan: Blueprint, joint: str) -> tuple[Place, Place]:
    return plan.role(f"right_{joint}"), plan.role(f"left_{joint}")


def _add_trunk(plan: Blueprint) -> None:
    hips, shoulders = _pair(plan, "hip"), _pair(plan, "shoulder")
    seat, yoke = between(*hips), between(*shoulders)
    waist = between(seat, yoke, 0.42)
    spine, point = [], plan.body.roles["chest"]
    while point >= 0 and point in plan.body.members:
        spine.append(point)
        point = plan.parents[point]
    nearest = min(spine, key=lambda joint: lengths(plan.sample(towards(waist, at(joint)))).mean())
    waist = plan.anchor(nearest, plan.sample(waist))  # so that the trunk bends where the spine does
    breast = between(waist, yoke, 0.72)
    plan.pieces += [
        Piece(between(seat, waist, 0.1), waist, (0.061, 0.05), TRUNK, towards(*hips), 1.42),
        Piece(waist, breast, (0.05, 0.061), TRUNK, towards(*shoulders), 1.42),
        *(Piece(between(breast, yoke, 0.8), shoulder, (0.036, 0.027), TRUNK) for shoulder in shoulders),
    ]


def _add_head(plan: Blueprint) -> None:
    shoulders = _pair(plan, "shoulder")
    yoke = between(*shoulders)
    up = unit(plan.sample(towards(between(*_pair(plan, "hip")), yoke)))
    left = unit(plan.sample(towards(*shoulders)))
    forward = unit(np.cross(left, up))
    head = plan.body.roles.get("head", plan.body.roles["chest"])
    centre = plan.sample(yoke) + 0.125 * up + 0.012 * forward

    def spot(leftward: float, upward: float, ahead: float) -> Place:
        return plan.anchor(head, centre + leftward * left + upward * up + ahead * forward)

    plan.pieces += [
        Piece(yoke, spot(0, -0.02, -0.008), (0.025, 0.021), TRUNK),
        Piece(spot(0, -0.02, 0.008), spot(0, 0.008, 0), (0.039, 0.049), TRUNK),
        Piece(spot(0, -0.002, -0.018), spot(0, 0.02, -0.011), (0.042, 0.051), _HAIR),
        Piece(spot(0, -0.002, 0.044), spot(0, -0.015, 0.047), (0.004, 0.0065), TRUNK),
        *(
            Piece(eye, eye, (0.0048, 0.0048), _HAIR)
            for eye in (spot(0.018, 0, 0.0425), spot(-0.018, 0, 0.0425))
        ),
    ]


def _add_limbs(plan: Blueprint, side: str) -> None:
    for top, bottom, radii in (
        ("shoulder", "elbow", (0.029, 0.022)),
        ("elbow", "wrist", (0.023, 0.0135)),
        ("hip", "knee", (0.047, 0.032)),
        ("knee", "foot", (0.033, 0.019)),
    ):
        part = f"{side}_hand" if bottom == "wrist" else ""
        ends = plan.role(f"{side}_{top}"), plan.role(f"{side}_{bottom}")
        plan.pieces.append(Piece(*ends, radii, SIDE_COLOURS[side], part=part))


def _add_foot(plan: Blueprint, side: str) -> None:
    ankle, colour = plan.body.roles[f"{side}_foot"], SIDE_COLOURS[side]
    left = unit(plan.sample(towards(*_pair(plan, "hip"))))
    down = unit(plan.sample(towards(plan.role(f"{side}_knee"), at(ankle))))
    place = plan.sample(at(ankle))
    if (toe := plan.body.roles.get(f"{side}_toe")) is None:
        ball = plan.anchor(ankle, place + 0.08 * np.cross(down, left) + 0.025 * down)
    else:
        ball = at(toe)
    heel = plan.anchor(ankle, place + 0.016 * down + 0.008 * np.cross(left, down))
    across = towards(at(ankle), plan.anchor(ankle, place + left))
    plan.pieces += [
        Piece(at(ankle), ball, (0.019, 0.014), colour, across, 1.15),
        Piece(heel, ball, (0.018, 0.0145), colour, across, 1.3),
    ]
    if toe is not None and toe in plan.parents:
        plan.pieces.append(Piece(ball, at(plan.parents.index(toe)), (0.0145, 0.01), colour, across, 1.4))


def _add_markers(plan: Blueprint, motion: Motion) -> None:
    staged = plan.body.to_stage(motion.survey())
    named = sides_by_name(without_shared_prefix(dict(enumerate(motion.skeleton.names))))
    sides = sides_of_markers(plan.body, staged) if plan.body.is_human else named
    beads = [(marker, marker) for marker in plan.body.members]
    for pairs, radius in ((beads, 0.013), (bones_of(plan.body), 0.009), (links_of(plan.body, staged), 0.004)):
        for a, b in pairs:
            colour = SIDE_COLOURS[sides[a]] if a in sides and sides[a] == sides.get(b) else TRUNK
            plan.pieces.append(Piece(at(a), at(b), (radius, radius), colour))


def _add_plain_bones(plan: Blueprint) -> None:
    members = set(plan.body.members)
    sides = {point: role.partition("_")[0] for role, point in plan.body.roles.items()}
    for point in plan.body.members:
        parent, colour = plan.parents[point], SIDE_COLOURS.get(sides.get(point, ""), TRUNK)
        bone = lengths(plan.sample(towards(at(parent), at(point)))) if parent in members else np.zeros(1)
        radius = float(np.clip(0.16 * bone.mean(), 0.012, 0.028))
        is_rigid = parent in members and np.ptp(bone) <= 0.1 * bone.mean()  # a free tracker has no bone
        plan.pieces.append(
            Piece(at(parent if is_rigid else point), at(point), (radius, 0.8 * radius), colour)
        )
