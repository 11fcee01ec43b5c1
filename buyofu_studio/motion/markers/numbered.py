"""Names for landmarks that a pose estimator gives only by number."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.markers.proportions import misfit, undistortion
from buyofu_studio.numerics.arrays import Floats

_LEG = "hip knee ankle"


def _layout(*parts: str) -> list[str]:
    """ "L:a b" is left_a, left_b; "LR:a b" is left_a, right_a, left_b, right_b."""
    sides = {"L": "left_", "R": "right_", "C": ""}
    return [
        sides[side] + word
        for part in parts
        for word in part.split(":")[1].split()
        for side in part.split(":")[0]
    ]


_COCO = _layout("C:nose", f"LR:eye ear shoulder elbow wrist {_LEG}")
_OPENPOSE_ARMS = _layout("C:nose neck", "R:shoulder elbow wrist", "L:shoulder elbow wrist")
_KINECT = _layout(
    "C:pelvis spine neck head",
    *(f"{side}:shoulder elbow wrist palm" for side in "LR"),
    *(f"{side}:{_LEG} toe" for side in "LR"),
)
_BODIES = (
    _layout(  # MediaPipe
        "C:nose",
        *(f"{side}:eye_inner eye eye_outer" for side in "LR"),
        f"LR:ear mouth shoulder elbow wrist pinky index thumb {_LEG} heel foot_index",
    ),
    _COCO,
    _COCO + _layout("C:head neck pelvis", "LR:big_toe small_toe heel"),  # Halpe, from AlphaPose and RTMPose
    _OPENPOSE_ARMS + _layout(f"R:{_LEG}", f"L:{_LEG}", "RL:eye ear"),
    _OPENPOSE_ARMS
    + _layout(
        "C:pelvis", f"R:{_LEG}", f"L:{_LEG}", "RL:eye ear", *(f"{s}:big_toe small_toe heel" for s in "LR")
    ),
    _KINECT,
    _KINECT + _layout("C:chest", "L:hand_tip thumb", "R:hand_tip thumb"),
    _layout(  # Azure Kinect
        "C:pelvis spine chest neck",
        *(f"{side}:clavicle shoulder elbow wrist palm hand_tip thumb" for side in "LR"),
        *(f"{side}:{_LEG} toe" for side in "LR"),
        "C:head nose",
        *(f"{side}:eye ear" for side in "LR"),
    ),
    _layout(  # Human3.6M
        "C:pelvis",
        f"R:{_LEG}",
        f"L:{_LEG}",
        "C:spine chest nose head",
        *(f"{s}:shoulder elbow wrist" for s in "LR"),
    ),
    _layout(  # SMPL
        *("C:pelvis", "LR:hip", "C:spine1", "LR:knee", "C:spine2", "LR:ankle", "C:chest", "LR:toe", "C:neck"),
        *("LR:collar", "C:head", "LR:shoulder elbow wrist palm"),
    ),
)
_HAND = ["root", *(f"{finger}{joint}" for finger in FINGERS for joint in range(1, 5))]
_NUMBERED = re.compile(r"(\D*?)(\d{1,4})")
_SIDED_HAND = re.compile(r"(left|right)[\W_]*hand", re.IGNORECASE)
_WORST_FIT = 0.3


def names_for_numbers(names: Mapping[int, str], places: Floats) -> dict[int, str]:
    """`names`, with those of a known layout put into words if the points bear that out."""
    series: dict[str, dict[int, int]] = defaultdict(dict)
    for point, name in names.items():
        if found := _NUMBERED.fullmatch(name.rpartition(":")[2]):
            series[found[1]][int(found[2])] = point
    worded = dict(names)
    for stem, points in series.items():
        if hand := _SIDED_HAND.search(stem):
            for layout in _placed([_HAND], points):
                worded |= {point: f"{hand[1].lower()}_{word}" for word, point in layout.items()}
        elif fits := [(_misfit(layout, places), layout) for layout in _placed(_BODIES, points)]:
            least, layout = min(fits, key=lambda fit: fit[0])
            if least < _WORST_FIT:
                worded |= {point: word for word, point in layout.items()}
    return worded


def _placed(
    layouts: tuple[list[str], ...] | list[list[str]], points: Mapping[int, int]
) -> Iterator[dict[str, int]]:
    """Each layout of the right length, counted from 0 or from 1. Points that were never seen are absent."""
    for first in range(min(min(points), 1) + 1):
        for layout in layouts:
            if max(points) - first + 1 == len(layout):
                yield {layout[number - first]: point for number, point in points.items()}


def _misfit(layout: Mapping[str, int], places: Floats) -> float:
    roles = {word.replace("ankle", "foot"): point for word, point in layout.items()}
    return misfit(places @ undistortion(places, roles), roles)
