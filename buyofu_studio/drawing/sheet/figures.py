"""The stage's figure in outline, with arrows for how its hands and feet came to be where they are."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from buyofu_studio.drawing.choices import View
from buyofu_studio.drawing.sheet.arrows import paint_arrow, polygon_of
from buyofu_studio.drawing.sheet.movement import Movement
from buyofu_studio.motion import SIDES
from buyofu_studio.motion.figure.mannequin import figure_for
from buyofu_studio.motion.figure.solids import SIDE_COLOURS, Solids
from buyofu_studio.motion.track import turned_about_y
from buyofu_studio.numerics.arrays import Floats, lengths, unit

# A little from one side and from above, or a step forward would not show at all.
_BEARINGS, _TILT = {View.FRONT: 28, View.BACK: 208, View.SIDE: 80}, np.radians(12)
_HEADROOM, _FOOTROOM = 1.17, 0.08  # body heights, like all lengths until they are put on paper
_LEAST_TRAVEL = {"wrist": 0.08, "foot": 0.05}
_EYE = 0.0072  # a bead smaller than this would vanish in print
_DARK, _HAIR_SET_BACK = 0.4, 0.009  # hair and eyes are darker than this
_AROUND = np.linspace(0, 2 * np.pi, 28, endpoint=False)
_OUTWARD = np.column_stack([np.cos(_AROUND), np.sin(_AROUND), 0 * _AROUND])
_SHADOW = QColor("#ecebe7")


def side_ink(side: str) -> QColor:
    return QColor.fromRgbF(*SIDE_COLOURS[side]).darker(135)


class Figures:
    """A step's figures are all seen from one place, so that a turn within the step shows as a turn."""

    def __init__(self, movement: Movement, heading: float, view: View, *, mirrored: bool, pale: bool) -> None:
        self._movement, self._is_pale = movement, pale
        bearing = heading + np.radians(_BEARINGS[view])
        sine, cosine = np.sin(_TILT), np.cos(_TILT)
        tilt = np.array([[-1 if mirrored else 1, 0, 0], [0, cosine, -sine], [0, sine, cosine]])
        self._to_view = turned_about_y(np.eye(3), np.full(3, -bearing)) @ tilt.T

    def paint(self, painter: QPainter, box: QRectF, sample: int, since: int | None = None) -> None:
        """The pose at a sample of the movement, with arrows from the sample `since`."""
        movement, body = self._movement, self._movement.body
        places, axes = movement.motion.pose(movement.frames[sample : sample + 1])
        solids = figure_for(movement.motion).solids(places[0], axes[0])
        ends = np.stack([solids["start"], solids["end"]], axis=1)
        # A dancer on a step, or in a take whose floor drifts, stays in the picture.
        lowest = ends[..., 1].min()
        origin = movement.centres[sample] * [1, 0, 1] + [0, lowest - np.clip(lowest, 0, 0.1), 0]
        seen = (ends - origin) @ self._to_view
        reach = max(seen[..., 1].max() + 0.04, _HEADROOM, np.ptp(seen[..., 0]) - 0.1)
        scale = box.height() / (reach + _FOOTROOM)

        def on_paper(points: Floats) -> Floats:
            foot = [box.center().x(), box.bottom() - _FOOTROOM * scale]
            return np.asarray(points[..., :2] * [scale, -scale] + foot)

        if body.is_human:
            painter.setPen(_SHADOW)
            painter.setBrush(_SHADOW)
            painter.drawPolygon(polygon_of(on_paper(_OUTWARD * [0.25, 0.055, 0])))
        outlines = on_paper(_outlines(solids, seen, solids["across"] @ self._to_view))
        # Whole solids are painted in turn, so hair level with the face would hide a profile altogether.
        is_hair = (solids["colour"].max(axis=1) < _DARK) & (solids["start_radius"] > 2 * _EYE)
        nearness = ends.mean(axis=1) @ (self._to_view[:, 2] * [1, 0, 1]) - _HAIR_SET_BACK * is_hair
        for solid in np.argsort(nearness):
            self._paint_solid(painter, solids[solid : solid + 1], outlines[solid])
        for side in SIDES:
            for joint in _LEAST_TRAVEL:
                if since is not None and (path := self._travel(side, joint, since, sample)) is not None:
                    line = on_paper((path - origin) @ self._to_view)
                    # Of a long stride, only the end has room beside the figure.
                    line = _within(line, box)
                    paint_arrow(painter, line, side_ink(side), 1.3, dashed=joint == "foot", short_by=3)

    def _paint_solid(self, painter: QPainter, solid: Solids, outline: Floats) -> None:
        colour = solid["colour"][0]
        is_dark = colour.max() < _DARK
        wash = (0.35 if self._is_pale else 0) if is_dark else 0.84 if self._is_pale else 0.42
        fill, edge = colour + (1 - colour) * wash, colour * (0.85 if self._is_pale else 0.6)
        painter.setPen(
            QPen(QColor.fromRgbF(*edge.tolist()), 0.5 if solid["start_radius"][0] > 0.012 else 0.25)
        )
        painter.setBrush(QColor.fromRgbF(*fill.tolist()))
        painter.drawPolygon(polygon_of(outline))

    def _travel(self, side: str, joint: str, since: int, sample: int) -> Floats | None:
        """A foot's way over the floor; a hand's way about the body, which walking alone does not make."""
        movement = self._movement
        if not movement.body.has(f"{side}_{joint}"):
            return None
        path = movement.points[since : sample + 1, movement.body.roles[f"{side}_{joint}"]]
        if joint == "wrist":
            path = path + (movement.centres[sample] - movement.centres[since : sample + 1]) * [1, 0, 1]
        return path if lengths(path - path[-1]).max() > _LEAST_TRAVEL[joint] else None


def _within(line: Floats, box: QRectF) -> Floats:
    """The end of `line` that lies in `box`, or as near to it as its last point."""
    aside = np.abs(line - [box.center().x(), box.center().y()])
    room = np.maximum([box.width() / 2, box.height() / 2], aside[-1] + 10)
    return line[np.flatnonzero((aside > room).any(axis=1)).max(initial=-1) + 1 :]


def _outlines(solids: Solids, ends: Floats, across: Floats) -> Floats:
    """`(solids, corners, 3)`: for each direction on the paper, a capsule's furthest point."""
    along = unit(ends[:, 1] - ends[:, 0])
    across = unit(across - along * (across * along).sum(axis=1, keepdims=True))
    stretch = np.eye(3) + (solids["breadth"] ** 2 - 1)[:, None, None] * across[:, :, None] * across[:, None]
    pulled = _OUTWARD @ stretch
    rim = pulled / np.sqrt((pulled * _OUTWARD).sum(axis=2, keepdims=True))
    radii = np.column_stack([solids["start_radius"], solids["end_radius"]])
    radii = np.where((lengths(along) == 0)[:, None], np.maximum(radii, _EYE), radii)
    at_start, at_end = (ends[:, None, end] + radii[:, end, None, None] * rim for end in (0, 1))
    is_further = ((at_end - at_start) * _OUTWARD).sum(axis=2, keepdims=True) > 0
    return np.asarray(np.where(is_further, at_end, at_start))
