"""The parts of a body that a tier, a search or a blend can be about."""

from dataclasses import dataclass

from buyofu_studio.i18n import translatable as _
from buyofu_studio.motion.body_map import ARM, LEG

FINGER_TITLES = {
    "thumb": _("thumb"),
    "index": _("index finger"),
    "middle": _("middle finger"),
    "ring": _("ring finger"),
    "pinky": _("little finger"),
}


@dataclass(frozen=True)
class Part:
    title: str
    roles: tuple[str, ...]  # of the body map; the last is the part's far end


_LEFT_ARM, _RIGHT_ARM = (tuple(f"{side}_{joint}" for joint in ARM) for side in ("left", "right"))
_LEFT_LEG, _RIGHT_LEG = (tuple(f"{side}_{joint}" for joint in LEG) for side in ("left", "right"))

PARTS = {
    "whole_body": Part(_("Whole body"), _LEFT_ARM + _LEFT_LEG + _RIGHT_ARM + _RIGHT_LEG),
    "upper_body": Part(_("Upper body"), _LEFT_ARM + _RIGHT_ARM),
    "lower_body": Part(_("Lower body"), _LEFT_LEG + _RIGHT_LEG),
    "left_arm": Part(_("Left arm"), _LEFT_ARM),
    "right_arm": Part(_("Right arm"), _RIGHT_ARM),
    "left_leg": Part(_("Left leg"), _LEFT_LEG),
    "right_leg": Part(_("Right leg"), _RIGHT_LEG),
    "left_wrist": Part(_("Left wrist"), ("left_wrist",)),
    "right_wrist": Part(_("Right wrist"), ("right_wrist",)),
    "left_elbow": Part(_("Left elbow"), ("left_elbow",)),
    "right_elbow": Part(_("Right elbow"), ("right_elbow",)),
    "left_knee": Part(_("Left knee"), ("left_knee",)),
    "right_knee": Part(_("Right knee"), ("right_knee",)),
    "left_foot": Part(_("Left foot"), ("left_foot",)),
    "right_foot": Part(_("Right foot"), ("right_foot",)),
    "left_hand": Part(_("Left hand"), ("left_wrist",)),
    "right_hand": Part(_("Right hand"), ("right_wrist",)),
}
HAND_SIDES = {"left_hand": "left", "right_hand": "right"}  # these are about the fingers: see `hands`
SIDE_TITLES = {"left": _("Left hand"), "right": _("Right hand")}
