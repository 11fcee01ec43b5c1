"""The arms and hands of a performance, worked out in the chest's axes as if each were the left."""

from collections.abc import Iterator

import numpy as np

from buyofu_studio.demo.choreography import Dancer, Hand, Move
from buyofu_studio.demo.fingers import finger_turns
from buyofu_studio.demo.limbs import ARM
from buyofu_studio.demo.phrasing import Phrasing
from buyofu_studio.demo.rig import joint_name
from buyofu_studio.demo.turns import X, Z, about, chain, sided
from buyofu_studio.motion import SIDES
from buyofu_studio.numerics.arrays import Floats, lengths, unit
from buyofu_studio.numerics.rotations import quaternions

_BREAST = np.array([0, -12, -10])  # paths curve away from here, and so pass clear of the body
_NEAR_MIDLINE = 10  # hands closer than this are placed for each other, whatever the dancer's width
_SOFT_HAND = np.array([0.25, 0.12, 0.22, 0.27, 0.25, 0])
_WRIST_RANGE = 70
_STRAY = 1.3  # centimetres by which a hand typically misses its usual place


def wrist_keys(moves: list[Move], dancer: Dancer, chance: np.random.Generator) -> dict[str, Floats]:
    """Where this dancer puts each wrist this time. Both hands stray together, so that claps meet."""
    stray = chance.normal(0, _STRAY, (len(moves), 3))
    keys = {}
    for side in SIDES:
        places = np.array([move.pose.hands[side].at for move in moves], float)
        outside = np.maximum(places[:, 0] - _NEAR_MIDLINE, 0)
        places[:, 0] += outside * (dancer.width - 1) + stray[:, 0] * np.tanh(outside)
        places[:, 1:] += stray[:, 1:]
        keys[side] = places
    return keys


def arm_turns(
    side: str,
    hands: list[Hand],
    keys: Floats,
    dancer: Dancer,
    phrasing: Phrasing,
    chance: np.random.Generator,
) -> Iterator[tuple[str, Floats]]:
    """Local turns of one arm's joints, down to the fingers, as its wrist goes through `keys`."""
    elbows = np.array([hand.elbow for hand in hands]) + dancer.elbows + chance.normal(0, 2, len(hands))
    places = phrasing.through(keys) + phrasing.swell(_detours(keys, dancer, chance))
    upper, lower = _reach(places, phrasing.through(elbows), dancer)

    wrists = _wrist_angles(
        chain(*_reach(keys, elbows, dancer)), np.array([hand.palm for hand in hands], float)
    )
    roll, lift = phrasing.late(phrasing.through(wrists), dancer.wrist_lag).T
    half_roll = about(X, roll / 2)
    shapes = phrasing.late(phrasing.through(_shapes(hands, dancer, chance)), 1.5 * dancer.wrist_lag)

    turns = {"Arm": upper, "ForeArm": chain(lower, half_roll), "Hand": chain(half_roll, about(Z, lift))}
    turns |= {f"Hand{joint}": turn for joint, turn in finger_turns(shapes)}
    return ((joint_name(side, part), sided(turn, side)) for part, turn in turns.items())


def _detours(keys: Floats, dancer: Dancer, chance: np.random.Generator) -> Floats:
    """How far from the straight line the wrist is, half way to each key."""
    travel = np.diff(keys, axis=0, prepend=keys[:1])
    away, heading = unit(keys - travel / 2 - _BREAST), unit(travel)
    across = away - heading * np.vecdot(away, heading)[:, None]
    detours: Floats = lengths(travel)[:, None] * (dancer.curve * across + chance.normal(0, 0.02, keys.shape))
    return detours


def _reach(places: Floats, elbows: Floats, dancer: Dancer) -> tuple[Floats, Floats]:
    """A far target is given up gradually: an elbow that snaps straight looks like a puppet's."""
    targets = places - dancer.rig.shoulder * X
    stretch = lengths(targets)[:, None] / (ARM.upper + ARM.lower)
    return ARM.reach(targets / (1 + stretch**24) ** (1 / 24), elbows)


def _wrist_angles(forearms: Floats, palms: Floats) -> Floats:
    """The forearm's roll and the wrist's lift that face each palm the given way.

    Easing these, not the direction itself, turns the hand over the way that a wrist can.
    """
    x, y, z = quaternions.rotate(quaternions.inverse(forearms), unit(palms)).T
    lift = np.clip(np.degrees(np.arcsin(x)), -_WRIST_RANGE, _WRIST_RANGE)
    return np.column_stack([np.degrees(np.arctan2(-z, -y)), lift])


def _shapes(hands: list[Hand], dancer: Dancer, chance: np.random.Generator) -> Floats:
    shapes = np.array([hand.shape for hand in hands])
    shapes += dancer.softness * (_SOFT_HAND - shapes) + chance.normal(0, 0.015, shapes.shape)
    limited: Floats = np.clip(shapes, 0, 1)
    return limited
