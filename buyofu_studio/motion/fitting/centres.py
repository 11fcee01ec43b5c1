"""The centres of the limbs' joints, which lie under the skin on which markers sit."""

from dataclasses import dataclass

import numpy as np

from buyofu_studio.motion.body_map import ARM, LEG, SIDES
from buyofu_studio.motion.fitting.landmarks import Landmarks
from buyofu_studio.motion.fitting.rig import usual, vector
from buyofu_studio.motion.fitting.turning import LEFTWARD, UPWARD, aimed, facing, seen_from, twisted
from buyofu_studio.numerics.arrays import Floats, lengths, unit
from buyofu_studio.numerics.rotations import quaternions

# In body heights, from an adult's usual proportions.
_HIP_WIDTH, _HIP_DROP, _SHOULDER_DROP = 0.1, 0.05, 0.028
_HALF_WIDTHS = {"knee": 0.03, "foot": 0.022, "elbow": 0.02}
_HIP_DEPTH = 0.3  # of the way from the front of the pelvis to its back
_CLEAR_BEND = 0.45  # the sine of a bend that shows a limb's hinge beyond doubt
OUTWARD = {"left": 1.0, "right": -1.0}


@dataclass(frozen=True, eq=False)
class Centres:
    joints: dict[str, Floats]  # by role, `(frames, 3)`
    pelvis: Floats  # its world rotation

    def middle(self, joint: str) -> Floats:
        return (self.joints[f"left_{joint}"] + self.joints[f"right_{joint}"]) / 2

    def across(self, joint: str) -> Floats:
        return self.joints[f"left_{joint}"] - self.joints[f"right_{joint}"]


def centres_of(marks: Landmarks, fps: float) -> Centres:
    roles = [f"{side}_{joint}" for side in SIDES for joint in (*ARM, *LEG, "toe")]
    joints = {role: np.ascontiguousarray(marks.of(role)) for role in roles if role in marks.roles}
    centres = Centres(joints, _pelvis(marks, fps))
    for side in SIDES:
        if pair := marks.across_wrist(side):
            joints[f"{side}_wrist"] = marks.mean(pair)
    if marks.is_on_skin:
        _sink_hips(marks, centres)
        chest = facing(centres.across("shoulder"), centres.middle("shoulder") - centres.middle("hip"))
        for side in SIDES:
            joints[f"{side}_shoulder"] = marks.of(f"{side}_shoulder") - quaternions.rotate(
                chest, _SHOULDER_DROP * UPWARD
            )
            # An arm that hangs, with its elbow bending forward, has the back of its T-pose self outermost.
            _sink(
                marks,
                centres,
                side,
                ("elbow",),
                quaternions.rotate(upper_arm(centres, side, chest, fps), UPWARD),
            )
            thighs = thigh(centres, side, centres.pelvis, fps)
            _sink(
                marks, centres, side, ("knee", "foot"), quaternions.rotate(thighs, OUTWARD[side] * LEFTWARD)
            )
    return centres


def _pelvis(marks: Landmarks, fps: float) -> Floats:
    """It tilts with the points that it carries. With none, it lies between the trunk and the thighs."""
    seat = marks.middle("hip")
    upward = 3 * unit(marks.middle("shoulder") - seat) + unit(seat - marks.middle("knee"))
    turns = facing(marks.of("left_hip") - marks.of("right_hip"), upward)
    if carried := marks.rear_of_pelvis or marks.on_pelvis:
        lever = marks.mean(carried) - seat
        rest = usual(seen_from(turns, lever))
        if lengths(rest[1:]) > 0.03:
            return twisted(turns, LEFTWARD, [(rest, lever / lengths(rest[1:]))], fps)
    return turns


def _sink_hips(marks: Landmarks, centres: Centres) -> None:
    seat, width = marks.middle("hip"), float(usual(lengths(centres.across("hip"))))
    if marks.rear_of_pelvis:
        depth = -usual(seen_from(centres.pelvis, marks.mean(marks.rear_of_pelvis) - seat))[2]
    else:
        depth = 0.0 if width > 0.18 else 0.1
    # Markers on the trochanters are level with the joints; the others are on the rim of the pelvis.
    thigh_length, shin_length = (marks.spacing.usual[bone] for bone in marks.bones[2:4])
    is_level = width > 0.18 and thigh_length < 1.1 * shin_length
    for side in SIDES:
        offset = vector(
            OUTWARD[side] * _HIP_WIDTH / 2, *((0, 0) if is_level else (-_HIP_DROP, -_HIP_DEPTH * depth))
        )
        centres.joints[f"{side}_hip"] = seat + quaternions.rotate(centres.pelvis, offset)


def _sink(marks: Landmarks, centres: Centres, side: str, joints: tuple[str, ...], outward: Floats) -> None:
    for joint in joints:
        outer, inner = marks.of(f"{side}_{joint}"), marks.inner(side, joint)
        centres.joints[f"{side}_{joint}"] = (
            outer - _HALF_WIDTHS[joint] * outward if inner is None else (outer + marks.places[:, inner]) / 2
        )


def upper_arm(centres: Centres, side: str, chest: Floats, fps: float, start: Floats | None = None) -> Floats:
    """Its world rotation. The elbow's bend shows its twist."""
    shoulder, elbow, wrist = (centres.joints[f"{side}_{joint}"] for joint in ARM)
    bone, along = OUTWARD[side] * LEFTWARD, unit(elbow - (shoulder if start is None else start))
    # Swung from the middle of its range, an arm never comes near the one direction that has no twist.
    midway = quaternions.swing(bone, vector(OUTWARD[side], -0.6, 0.6))
    turns = aimed(quaternions.multiply(chest, midway), bone, along)
    return twisted(turns, bone, [(vector(forward=1), _bend(along, wrist - elbow))], fps)


def thigh(centres: Centres, side: str, pelvis: Floats, fps: float, start: Floats | None = None) -> Floats:
    """Its world rotation. The knee's bend shows its twist, and so does the foot while the leg is straight."""
    hip, knee, ankle = (centres.joints[f"{side}_{joint}"] for joint in LEG)
    along, midway = (
        unit(knee - (hip if start is None else start)),
        quaternions.swing(-UPWARD, vector(0, -1, 0.5)),
    )
    bend = _bend(along, ankle - knee)
    signs = [(vector(forward=-1), bend)]
    if (toe := centres.joints.get(f"{side}_toe")) is not None:
        signs.append((vector(forward=1), unit(toe - ankle) * 0.7 * (1 - lengths(bend))[:, None]))
    return twisted(aimed(quaternions.multiply(pelvis, midway), -UPWARD, along), -UPWARD, signs, fps)


def _bend(upper: Floats, lower: Floats) -> Floats:
    """The way that the lower bone leaves the line of the upper, with a length from 0 (straight) to 1."""
    aside = np.cross(np.cross(upper, unit(lower)), upper)
    bend: Floats = unit(aside) * np.minimum(lengths(aside) / _CLEAR_BEND, 1)[:, None] ** 2
    return bend
