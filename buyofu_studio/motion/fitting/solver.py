"""A skeleton of fixed bones that follows a dancer's points. See docs/reference/motion-formats.md."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from buyofu_studio.i18n import tr
from buyofu_studio.motion.body.inference import body_with
from buyofu_studio.motion.body.point_tree import PointTree
from buyofu_studio.motion.body_map import ARM, LEG, SIDES
from buyofu_studio.motion.fitting.centres import OUTWARD, Centres, centres_of, thigh, upper_arm
from buyofu_studio.motion.fitting.hands import add_hand
from buyofu_studio.motion.fitting.landmarks import Landmarks
from buyofu_studio.motion.fitting.repairs import count_runs, despike, unswap
from buyofu_studio.motion.fitting.rig import Posed, Rig, usual, vector
from buyofu_studio.motion.fitting.turning import (
    LEFTWARD,
    UPWARD,
    aimed,
    between,
    blurred,
    doubt_of,
    seen_from,
    twisted,
    upright,
)
from buyofu_studio.motion.markers.names import sideless_names, without_shared_prefix
from buyofu_studio.motion.markers.numbered import names_for_numbers
from buyofu_studio.motion.markers.roles import MOST_MARKERS
from buyofu_studio.motion.recording import Motion
from buyofu_studio.numerics.arrays import Floats, lengths, unit
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress

_WAIST, _BREAST = 0.2, 0.6  # of the way from the hips to the shoulders
# In body heights.
_COLLAR, _NECK, _SKULL, _TOES = 0.012, (0.02, 0.055), 0.1, 0.035
_USUAL_FOOT = vector(0, -0.03, 0.075)
_MUCH_JITTER = 0.003  # in a bone's length from frame to frame
_MOST_SMOOTHING = 0.035  # seconds


def solved(points: Motion, progress: Progress) -> Motion:
    body, first, fps = points.body, points.first_danced_frame, points.fps
    origin = points.translations[first, body.roles["left_hip"]]
    marks = _landmarks(points, origin)
    warnings = (*points.warnings, *_repair(marks, fps))
    progress(0.2)
    marks = _smoothed(marks, fps)
    centres = centres_of(marks, fps)
    rig = Rig("Hips", centres.middle("hip"), centres.pelvis, fps)
    chest, yoke = _add_spine(rig, marks, centres)
    _add_head(rig, marks, centres, chest, yoke)
    for number, side in enumerate(SIDES):
        progress(0.4 + 0.2 * number)
        _add_arm(rig, marks, centres, side, chest, yoke)
    for number, side in enumerate(SIDES):
        progress(0.8 + 0.1 * number)
        _add_leg(rig, centres, side)
    motion = rig.motion(body.upright, body.height, origin)
    tree = PointTree(motion.skeleton.point_parents, motion.survey().astype(float))
    fitted_body = body_with(motion.skeleton, tree, rig.roles, list(range(len(tree.parents))), body.up)
    return replace(motion, warnings=warnings, given_body=fitted_body)


def _landmarks(points: Motion, origin: Floats) -> Landmarks:
    body = points.body
    members = sorted({*body.members[:MOST_MARKERS], *body.roles.values()})
    places = (points.translations[:, members] - origin) @ (body.upright.T / np.float32(body.height))
    places[: points.first_danced_frame] = places[points.first_danced_frame]  # a calibration pose is no leap
    names = names_for_numbers({point: points.skeleton.names[point] for point in members}, points.survey())
    names = without_shared_prefix(names)
    return Landmarks(
        places, list(names.values()), {role: members.index(at) for role, at in body.roles.items()}
    )


def _repair(marks: Landmarks, fps: float) -> Iterator[str]:
    """Mends `marks` in place, and says what it did."""
    named = sideless_names(dict(enumerate(marks.names)))
    twins = {left: named["right"][rest] for rest, left in named["left"].items() if rest in named["right"]}
    twins |= {marks.roles[f"left_{joint}"]: marks.roles[f"right_{joint}"] for joint in ARM + LEG}
    if (swapped := unswap(marks.places, twins.items(), fps)).any():
        yield tr(
            "Swapped sides were put back in the skeleton: {count}, the first at frame {frame}.",
            count=count_runs(swapped[:, None]),
            frame=swapped.argmax(),
        )
    if (spikes := despike(marks.places, fps)).any():
        yield tr(
            "Spikes were kept out of the skeleton: {count}, most in {name}, the first at frame {frame}.",
            count=count_runs(spikes),
            name=marks.names[spikes.sum(axis=0).argmax()],
            frame=spikes.any(axis=1).argmax(),
        )


def _smoothed(marks: Landmarks, fps: float) -> Landmarks:
    """As much as the bones' lengths jitter, which real movement never makes them do: clean points stay."""
    tops, ends = np.transpose(marks.bones)
    if len(marks.places) < 5:
        return marks
    spans = lengths(marks.places[:, tops] - marks.places[:, ends])
    jitter = float(np.mean(usual(np.abs(np.diff(spans, 2, axis=0)))))
    frames = _MOST_SMOOTHING * fps * min(jitter / _MUCH_JITTER, 1) ** 0.5
    once = blurred(marks.places, frames)
    # Adding back the blurred remainder keeps the reach of a quick movement, which one blur would shorten.
    return replace(marks, places=once + blurred(marks.places - once, frames))


def _add_spine(rig: Rig, marks: Landmarks, centres: Centres) -> tuple[Posed, Floats]:
    """The chest, and where the middle of the shoulders is in its axes."""
    seat, yoke, across = centres.middle("hip"), centres.middle("shoulder"), centres.across("shoulder")
    trunk = float(usual(lengths(yoke - seat)))
    lower, middle, upper = (share * trunk * UPWARD for share in (_WAIST, _BREAST - _WAIST, 1 - _BREAST))
    waist = rig.root.carry(lower)
    breast = waist + (yoke - waist) * (_BREAST - _WAIST) / (1 - _WAIST)
    if marks.on_back:
        straight = upright(across, yoke - waist)
        bulge = seen_from(straight, marks.mean(marks.on_back) - breast)
        breast = breast + quaternions.rotate(straight, (bulge - usual(bulge)) * vector(0.5, 0, 1))
    halfway = between(rig.root.turns, upright(across, yoke - waist), 0.5)
    spine = rig.add("Spine", rig.root, lower, aimed(halfway, UPWARD, breast - waist))
    return rig.add("Chest", spine, middle, upright(across, yoke - spine.carry(middle)), "chest"), upper


def _add_head(rig: Rig, marks: Landmarks, centres: Centres, chest: Posed, yoke: Floats) -> None:
    """Nothing says where on a head its points sit, so the head is taken to face ahead on the whole."""
    turns, doubt = chest.turns, 0.0
    if marks.on_head:
        spans = marks.spacing.usual[np.ix_(marks.on_head, marks.on_head)]
        a, b = (marks.on_head[at] for at in np.unravel_index(spans.argmax(), spans.shape))
        lever = marks.mean(marks.on_head) - centres.middle("shoulder")
        lines = [marks.places[:, point] - marks.mean([a, b]) for point in marks.on_head]
        across = marks.places[:, a] - marks.places[:, b]
        breadths = [float(usual(lengths(np.cross(line, unit(across))))) for line in lines]
        # Points spread over the head show its whole turn. A face's few show it only with the neck's help.
        first, second = (across, lines[np.argmax(breadths)]) if max(breadths) > 0.03 else (lever, across)
        rests = [usual(seen_from(chest.turns, line)) for line in (first, second)]
        turns, doubt = aimed(turns, rests[0], first), max(doubt_of(first), doubt_of(second))
        if (breadth := lengths(np.cross(rests[1], unit(rests[0])))) > 0.01:
            turns = twisted(turns, rests[0], [(rests[1], second / breadth)], rig.fps)
    neck = rig.add("Neck", chest, yoke + _NECK[0] * UPWARD, between(chest.turns, turns, 0.5), doubt=doubt)
    rig.end(rig.add("Head", neck, _NECK[1] * UPWARD, turns, "head", doubt), _SKULL * UPWARD)


def _add_arm(rig: Rig, marks: Landmarks, centres: Centres, side: str, chest: Posed, yoke: Floats) -> None:
    shoulder, elbow, wrist = (centres.joints[f"{side}_{joint}"] for joint in ARM)
    outward, title = OUTWARD[side] * LEFTWARD, side.title()
    start = yoke + _COLLAR * outward
    reach = shoulder - chest.carry(start)
    collar = rig.add(f"{title}Shoulder", chest, start, aimed(chest.turns, outward, reach))
    offset, upper, lower = (outward * usual(lengths(v)) for v in (reach, elbow - shoulder, wrist - elbow))
    turns = upper_arm(centres, side, chest.turns, rig.fps, collar.carry(offset))
    arm = rig.add(f"{title}Arm", collar, offset, turns, f"{side}_shoulder")
    turns = aimed(arm.turns, outward, wrist - arm.carry(upper))
    add_hand(rig, marks, side, rig.add(f"{title}ForeArm", arm, upper, turns, f"{side}_elbow"), lower, wrist)


def _add_leg(rig: Rig, centres: Centres, side: str) -> None:
    hip, knee, ankle = (centres.joints[f"{side}_{joint}"] for joint in LEG)
    offset, title = OUTWARD[side] * LEFTWARD * usual(lengths(centres.across("hip"))) / 2, side.title()
    upper, lower = (-UPWARD * usual(lengths(bone)) for bone in (knee - hip, ankle - knee))
    turns = thigh(centres, side, rig.root.turns, rig.fps, rig.root.carry(offset))
    leg = rig.add(f"{title}UpLeg", rig.root, offset, turns, f"{side}_hip")
    turns = aimed(leg.turns, -UPWARD, ankle - leg.carry(upper))
    shin = rig.add(f"{title}Leg", leg, upper, turns, f"{side}_knee")
    turns, sole, doubt = shin.turns, _USUAL_FOOT, 0.0
    if (toe := centres.joints.get(f"{side}_toe")) is not None:
        sole = _standing_foot(ankle, toe)
        turns, doubt = aimed(turns, sole, toe - ankle), doubt_of(toe - ankle) / 2
    foot = rig.add(f"{title}Foot", shin, lower, turns, f"{side}_foot", doubt)
    rig.end(rig.add(f"{title}ToeBase", foot, sole, foot.turns, f"{side}_toe"), vector(forward=_TOES))


def _standing_foot(ankle: Floats, toe: Floats) -> Floats:
    """From the ankle to the toe, in the frames in which the heel is lowest."""
    is_low = ankle[:, 1] <= np.percentile(ankle[:, 1], 25)
    length = float(usual(lengths(toe - ankle)))
    drop = float(np.clip(usual((ankle - toe)[is_low, 1]), 0, 0.7 * length))
    return vector(0, -drop, max(length**2 - drop**2, 1e-8) ** 0.5)
