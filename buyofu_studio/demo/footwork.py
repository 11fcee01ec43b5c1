"""The feet and pelvis of a performance, on their way round the ring."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from buyofu_studio.demo.choreography import OTHER_SIDE, Dance, Dancer, Move
from buyofu_studio.demo.limbs import LEG
from buyofu_studio.demo.phrasing import Phrasing
from buyofu_studio.demo.rig import ANKLE_TO_TOE, HIP_DROP, STANDING, Rig, joint_name
from buyofu_studio.demo.turns import X, Y, Z, about, chain, sided
from buyofu_studio.motion import SIDES
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.rotations.quaternions import inverse, rotate, to_rotation_vectors

_LEFTWARD = {"left": 1, "right": -1}
_SOFT_KNEES = 3.0  # centimetres below standing, before any dip
_RISE = 1.2  # centimetres that the body rises as a foot passes
_SWAY = 0.35  # how far it moves over the standing foot meanwhile, as a share of the stance
_HEEL_LIFT = 16  # degrees, as a foot passes
_EASY_ANKLE = 32  # degrees that a shin leans over a flat foot


@dataclass(frozen=True, eq=False)
class Foot:
    toe: Floats  # world places of the ball of the foot
    heading: Floats  # degrees
    heel: Floats  # degrees off the floor, about the ball


@dataclass(frozen=True, eq=False)
class Footwork:
    pelvis: Floats
    heading: Floats
    feet: dict[str, Foot]

    def leg_turns(self, rig: Rig, hips: Floats) -> Iterator[tuple[str, Floats]]:
        """Local turns that keep each foot in its place under a pelvis turned by `hips`."""
        for side, foot in self.feet.items():
            ankle = self._leg(side, foot.heel, rig, hips)["Foot"]
            # An ankle bends only so far: past that, the heel peels off the floor.
            strain = np.maximum(-np.degrees(to_rotation_vectors(ankle)[:, 0]) - _EASY_ANKLE, 0)
            for part, turn in self._leg(side, foot.heel + strain**2 / (strain + 8), rig, hips).items():
                yield joint_name(side, part), sided(turn, side)

    def _leg(self, side: str, heel: Floats, rig: Rig, hips: Floats) -> dict[str, Floats]:
        foot, undo_hips = self.feet[side], inverse(hips)
        sole = chain(about(Y, foot.heading), about(X, heel))
        ankle = sided(rotate(undo_hips, foot.toe - rotate(sole, ANKLE_TO_TOE) - self.pelvis), side)
        sole = sided(chain(undo_hips, sole), side)
        outward, _, forward = rotate(sole, Z).T
        over_the_toes = -np.degrees(np.arctan2(outward, forward))
        thigh, shin = LEG.reach(ankle - [rig.hip, -HIP_DROP, 0], over_the_toes)
        levelled = chain(inverse(chain(thigh, shin)), sole)
        return {"UpLeg": thigh, "Leg": shin, "Foot": levelled, "ToeBase": about(X, -heel)}


def footwork(dance: Dance, dancer: Dancer, phrasing: Phrasing, chance: np.random.Generator) -> Footwork:
    moves = dance.moves
    prints = _footprints(moves, dancer, chance)
    feet = {}
    for side in SIDES:
        inward, onward, splay = phrasing.through(prints[side]).T
        stepping = np.array([move.foot == side for move in moves])
        lifts = stepping * [move.lift for move in moves] * chance.normal(dancer.stride, 0.08, len(moves))
        under_ankle, heading = _on_ring(dance.ring_radius, inward, phrasing.swell(lifts), onward)
        toe = under_ankle + rotate(about(Y, heading + splay), ANKLE_TO_TOE * Z)
        feet[side] = Foot(toe, heading + splay, phrasing.swell(_HEEL_LIFT * stepping))

    on_left = np.array([[1 - move.weight if move.foot == "right" else move.weight] for move in moves])
    inward, onward, _ = phrasing.through(on_left * prints["left"] + (1 - on_left) * prints["right"]).T
    swinging = np.array([_LEFTWARD[move.foot] if move.foot else 0 for move in moves])
    inward -= phrasing.swell(_SWAY * dancer.stance * swinging)
    dips = [move.pose.dip for move in moves] * chance.normal(dancer.dip, 0.07, len(moves))
    height = STANDING - _SOFT_KNEES - phrasing.through(dips) + phrasing.swell(_RISE * np.abs(swinging))
    return Footwork(*_on_ring(dance.ring_radius, inward, height, onward + 2), feet)


def _footprints(moves: list[Move], dancer: Dancer, chance: np.random.Generator) -> dict[str, Floats]:
    """After each move, how far each foot is inside the ring, along it, and turned from it."""
    usual = {side: _LEFTWARD[side] * np.array([dancer.stance, 0, dancer.toes_out]) for side in SIDES}
    standing = [usual]
    for move in moves[1:]:
        feet = dict(standing[-1])
        if move.foot:
            onward = feet[OTHER_SIDE[move.foot]][1] + move.ahead * dancer.stride
            feet[move.foot] = usual[move.foot] + chance.normal([0, onward, 0], [0.4, 1.2, 1.5])
        standing.append(feet)
    return {side: np.array([feet[side] for feet in standing]) for side in SIDES}


def _on_ring(radius: float, inward: Floats, up: Floats, onward: Floats) -> tuple[Floats, Floats]:
    """World places and headings. The ring starts at the origin along +Z and bends to the left."""
    angle, from_centre = onward / radius, radius - inward
    places = np.column_stack([radius - from_centre * np.cos(angle), up, from_centre * np.sin(angle)])
    return places, np.degrees(angle)
