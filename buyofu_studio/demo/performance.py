"""One dancer's way through the choreography."""

from dataclasses import dataclass

import numpy as np

from buyofu_studio.demo.arms import arm_turns, wrist_keys
from buyofu_studio.demo.choreography import Dance, Dancer, Move, bon_odori
from buyofu_studio.demo.footwork import footwork
from buyofu_studio.demo.phrasing import FPS, Phrasing
from buyofu_studio.demo.turns import Y, about, chain, leaning
from buyofu_studio.i18n import tr
from buyofu_studio.motion import SIDES, Motion
from buyofu_studio.numerics.arrays import Floats

_PELVIS_SHARE = np.array([0.4, 0.4, 0])  # of the trunk's bend, turn and tilt
_BREATH_SECONDS = np.array([3.1, 5.3, 4.3])  # so that not even a stop is dead still
_HEAD_LAG = 0.04


@dataclass(frozen=True)
class Performance:
    name: str
    motion: Motion
    steps: tuple[tuple[int, int, str], ...]  # the true start, end and name, for tests and benchmarks only


def performances() -> tuple[Performance, Performance]:
    """The woman's and the man's performance, the same on every call."""
    dance = bon_odori()
    return (
        perform(tr("Woman (synthetic)"), dance, dance.dancers["woman"]),
        perform(tr("Man (synthetic)"), dance, dance.dancers["man"]),
    )


def perform(name: str, dance: Dance, dancer: Dancer) -> Performance:
    chance = np.random.default_rng(dancer.seed)
    moves = dance.moves
    phrasing = Phrasing(moves, dancer, chance)
    feet = footwork(dance, dancer, phrasing, chance)
    wrists = wrist_keys(moves, dancer, chance)

    trunk = phrasing.through(_trunk_keys(moves, dancer, chance))
    trunk += 0.4 * np.sin(2 * np.pi * phrasing.frames[:, None] / FPS / _BREATH_SECONDS)
    hips = chain(about(Y, feet.heading), leaning(trunk * _PELVIS_SHARE))
    spine = leaning(trunk * (1 - _PELVIS_SHARE) / 3)
    neck = leaning(phrasing.late(phrasing.through(_head_keys(moves, wrists, dancer, chance)), _HEAD_LAG) / 2)

    turns = {"Hips": hips, "Spine": spine, "Spine1": spine, "Spine2": spine, "Neck": neck, "Head": neck}
    turns.update(feet.leg_turns(dancer.rig, hips))
    for side in SIDES:
        hands = [move.pose.hands[side] for move in moves]
        turns.update(arm_turns(side, hands, wrists[side], dancer, phrasing, chance))
    return Performance(name, dancer.rig.motion(FPS, feet.pelvis, turns), _true_steps(dance, phrasing))


def _trunk_keys(moves: list[Move], dancer: Dancer, chance: np.random.Generator) -> Floats:
    angles: Floats = chance.normal(dancer.lean * np.array([move.pose.trunk for move in moves]), 1.2)
    return angles


def _head_keys(
    moves: list[Move], wrists: dict[str, Floats], dancer: Dancer, chance: np.random.Generator
) -> Floats:
    """The head goes part of the way towards the hands, tilting as it turns, and the pose adds its own."""
    left, right = wrists["left"], wrists["right"]
    follows = np.column_stack(
        [-0.2 * (left[:, 1] + right[:, 1]), 0.3 * (left[:, 0] - right[:, 0]), np.zeros(len(moves))]
    )
    angles: Floats = chance.normal(follows + [move.pose.head for move in moves], 1.5)
    angles[:, 2] -= dancer.head_tilt * angles[:, 1]
    return angles


def _true_steps(dance: Dance, phrasing: Phrasing) -> tuple[tuple[int, int, str], ...]:
    """A step ends when the dancer leaves its last stop. The first includes the opening pose."""
    ends = [round(end) for end in phrasing.ends[np.cumsum([len(step.moves) for step in dance.steps])]]
    return tuple(zip([0, *ends[:-1]], ends, (step.name for step in dance.steps), strict=True))
