"""A fitted hand, with the fingers that have points of their own."""

from itertools import pairwise

import numpy as np

from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.fitting.centres import OUTWARD
from buyofu_studio.motion.fitting.landmarks import Landmarks
from buyofu_studio.motion.fitting.rig import Posed, Rig, usual, vector
from buyofu_studio.motion.fitting.turning import FORWARD, LEFTWARD, aimed, dot, doubt_of, seen_from, twisted
from buyofu_studio.numerics.arrays import Floats, lengths, unit
from buyofu_studio.numerics.rotations import quaternions

_MITTEN = 0.07  # body heights
_CLEAR_BREADTH = 0.025  # a line across the hand that is this long shows its twist beyond doubt


def add_hand(rig: Rig, marks: Landmarks, side: str, forearm: Posed, offset: Floats, wrist: Floats) -> None:
    """`wrist` is where the points put it, which is not quite where the arm's fixed bones do."""
    bone, fingers = OUTWARD[side] * LEFTWARD, marks.fingers(side)
    knuckles = {finger: chain[-4:][0] for finger, chain in fingers.items()}
    palm = [knuckles[finger] for finger in FINGERS[1:] if finger in knuckles]
    palm = palm or [point for point in marks.on_hand(side) if point not in fingers.get("thumb", ())]
    turns, doubt = forearm.turns, 0.0
    if palm:
        reach, onward = marks.mean(palm) - wrist, quaternions.rotate(turns, bone)
        # No wrist bends past a right angle, though an estimator's guess at a hidden hand may.
        overbent = np.maximum(-dot(reach, onward), 0)[:, None]
        turns, doubt = aimed(turns, bone, reach + 2 * overbent * onward), doubt_of(reach)
    pairs = [marks.across_wrist(side)]
    pairs += [(knuckles[a], knuckles["pinky"]) for a in FINGERS[:2] if a in knuckles and "pinky" in knuckles]
    lines = [marks.places[:, pair[0]] - marks.places[:, pair[1]] for pair in pairs if pair]
    if "thumb" in knuckles and not lines:
        lines = [marks.places[:, knuckles["thumb"]] - wrist]
    if lines:
        turns = twisted(turns, bone, [(FORWARD, lines[-1] / _CLEAR_BREADTH)], rig.fps)
    hand = rig.add(f"{side.title()}Hand", forearm, offset, turns, f"{side}_wrist", doubt)
    jointed = {finger: fingers[finger][-4:] for finger in FINGERS if len(fingers.get(finger, ())) > 1}
    for finger, chain in jointed.items():
        paths: list[Floats] = [marks.places[:, point] - wrist for point in chain]
        _add_finger(
            rig, f"{side.title()}Hand{finger.title()}", hand, paths, None if finger == "thumb" else bone
        )
    if not jointed:
        rig.end(hand, _MITTEN * bone)


def _add_finger(rig: Rig, name: str, hand: Posed, paths: list[Floats], straight: Floats | None) -> None:
    """`paths` are measured from the wrist. A finger rests `straight`; a thumb, as it usually lies."""
    bones = [end - start for start, end in pairwise(paths)]
    along = (
        unit(usual(seen_from(hand.turns, bones[0])) + vector(forward=1e-6)) if straight is None else straight
    )
    joint, offset = hand, usual(seen_from(hand.turns, paths[0]))
    for number, bone in enumerate(bones, 1):
        joint = rig.add(f"{name}{number}", joint, offset, _curled(joint.turns, along, bone))
        offset = along * usual(lengths(bone))
    if len(bones) < 3:  # the last point is a joint, as in a table of a rig's joints
        joint, offset = rig.add(f"{name}{len(paths)}", joint, offset, joint.turns), 0.8 * offset
    rig.end(joint, offset)


def _curled(turns: Floats, along: Floats, bone: Floats) -> Floats:
    """Points that coincide, as a rig's last joint and its end may, leave the finger as it was."""
    return aimed(
        turns, along, np.where(lengths(bone)[:, None] > 1e-5, bone, quaternions.rotate(turns, along))
    )
