"""A dancer drawn flat in a few strokes: quick enough for a page of moving thumbnails."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from buyofu_studio.motion import SIDES, Motion
from buyofu_studio.motion.body_map import ARM, LEG
from buyofu_studio.motion.figure.solids import SIDE_COLOURS
from buyofu_studio.motion.hands.conversions import hand_motion, has_hand
from buyofu_studio.motion.markers.links import bones_of, links_of
from buyofu_studio.motion.parts import HAND_SIDES
from buyofu_studio.motion.track import turned_about_y
from buyofu_studio.numerics.arrays import Floats, unit

_SEEN_FROM = np.radians(25)
_TRUNK = QColor("#a9a59b")
_VIEW_HEIGHT = 1.3  # body heights: room for raised arms
Stroke = tuple[Floats, Floats, float, QColor]  # each frame's start and end, the width, the colour


class Sketch:
    """Every clip faces the same way on the whole and stays in the middle, so that clips can be compared."""

    def __init__(self, motion: Motion, frames: Floats) -> None:
        body = motion.body
        points = body.to_stage(motion.points(np.clip(np.rint(frames), 0, len(motion) - 1).astype(int)))
        centre = body.centre(points) if body.is_human else points[:, list(body.members)].mean(axis=1)
        points -= (centre - [0, 0.5, 0] if not body.is_human else centre * [1, 0, 1])[:, None]
        points = turned_about_y(points, np.full((1, 1), -body.heading(points).mean() - _SEEN_FROM))
        strokes = _dancer_strokes(motion, points) if body.is_human else _bone_strokes(motion, points)
        self._ends = np.stack([np.stack(stroke[:2], axis=1) for stroke in strokes], axis=1)
        self._looks = [stroke[2:] for stroke in strokes]

    def __len__(self) -> int:
        return len(self._ends)

    def paint(self, painter: QPainter, box: QRectF, moment: int) -> None:
        ends, scale = self._ends[moment], box.height() / _VIEW_HEIGHT
        lines = (ends[..., :2] * [scale, -scale] + [box.center().x(), box.bottom() - 0.06 * scale]).reshape(
            -1, 4
        )
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
        for stroke in np.argsort(ends[..., 2].sum(axis=1)):  # the far limbs first
            width, colour = self._looks[stroke]
            painter.setPen(QPen(colour, max(width * scale, 1), c=Qt.PenCapStyle.RoundCap))
            painter.drawLine(QLineF(*lines[stroke].tolist()))
        painter.restore()


def sketch_of(motion: Motion, frames: Floats, part: str) -> Sketch:
    """The dancer, or the hand alone where that is the part."""
    if (side := HAND_SIDES.get(part)) and has_hand(motion, side):
        return Sketch(hand_motion(motion.at(frames, motion.fps), side), np.arange(len(frames), dtype=float))
    return Sketch(motion, frames)


def _dancer_strokes(motion: Motion, points: Floats) -> list[Stroke]:
    place = {role: points[:, point] for role, point in motion.body.roles.items()}
    seat, yoke = ((place[f"left_{joint}"] + place[f"right_{joint}"]) / 2 for joint in ("hip", "shoulder"))
    up, upward = unit(yoke - seat), unit(place.get("head", 2 * yoke - seat) - yoke)
    strokes = [
        (seat + 0.03 * up, yoke - 0.04 * up, 0.13, _TRUNK),
        (place["left_shoulder"], place["right_shoulder"], 0.05, _TRUNK),
        (yoke + 0.105 * upward, yoke + 0.125 * upward, 0.105, _TRUNK),
    ]
    for side in SIDES:
        colour = QColor.fromRgbF(*SIDE_COLOURS[side])
        for limb, widths in ((ARM, (0.048, 0.04)), ((*LEG, "toe"), (0.07, 0.054, 0.036))):
            joints = [place[role] for joint in limb if (role := f"{side}_{joint}") in place]
            strokes += [
                (a, b, width, colour) for (a, b), width in zip(pairwise(joints), widths, strict=False)
            ]
    return strokes


def _bone_strokes(motion: Motion, points: Floats) -> list[Stroke]:
    members, parents = motion.body.members, motion.skeleton.point_parents
    ends = [(parents[point] if parents[point] in members else point, point) for point in members[:80]]
    if motion.skeleton.is_loose:
        ends += bones_of(motion.body) + links_of(motion.body, points)
    hands = {finger.partition("_")[0] for finger in motion.body.fingers}
    look = (0.1, QColor.fromRgbF(*SIDE_COLOURS[hands.pop()])) if len(hands) == 1 else (0.035, _TRUNK)
    return [(points[:, a], points[:, b] + 1e-3, *look) for a, b in ends]
