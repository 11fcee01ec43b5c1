"""The stage painted without OpenGL: each solid is a thick stroke, the far ones first."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from buyofu_studio.drawing.stage.camera import Lens
from buyofu_studio.drawing.stage.shot import FLOOR_LEVEL, Shot, close_up_lens
from buyofu_studio.motion.figure.solids import Solids
from buyofu_studio.numerics.arrays import Floats, lengths, unit

_TILE, _MOST_TILES = 0.3, 12
_SHADOW_SLANT = np.array([0.32, -1, -0.22])


class FlatArtist:
    name = "Plain painting"

    def __init__(self, problem: str) -> None:
        self.problem = problem

    def draw(self, shot: Shot) -> QImage:
        image = QImage(shot.size, QImage.Format.Format_RGB32)
        image.fill(QColor(shot.colours.sky))
        whole, solids = QRectF(image.rect()), shot.scene.solids
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, not shot.is_moving)
            painter.setPen(QColor(shot.colours.floor))
            painter.drawLines(_lines(shot.lens, whole, *_floor_lines(shot))[0])
            shadow = solids[solids["shade"] > 0]
            for end in ("start", "end"):
                shadow[end] += (shadow[end][:, 1:2] - FLOOR_LEVEL) * _SHADOW_SLANT
                shadow[f"{end}_radius"] *= 0.4
            shadow["colour"], shadow["shade"] = QColor(shot.colours.floor).getRgbF()[:3], 0  # type: ignore[index]
            _paint_solids(painter, shot.lens, whole, shadow)
            _paint_solids(painter, shot.lens, whole, solids)
            if close_up := shot.scene.close_up:
                painter.setClipRect(shot.inset)
                painter.fillRect(shot.inset, QColor(shot.colours.panel))
                _paint_solids(painter, close_up_lens(close_up), QRectF(shot.inset), close_up.solids)
        return image


def _floor_lines(shot: Shot) -> tuple[Floats, Floats]:
    count = min(int(0.5 * shot.floor_radius / _TILE), _MOST_TILES)
    along, edge = np.arange(-count, count + 1) * _TILE, np.full(2 * count + 1, count * _TILE)
    middle = np.round(shot.floor_centre / _TILE) * _TILE * [1, 0, 1] + [0, FLOOR_LEVEL, 0]
    starts, ends = (
        np.stack([np.r_[along, side], 0 * np.r_[along, side], np.r_[side, along]], axis=1)
        for side in (-edge, edge)
    )
    return starts + middle, ends + middle


def _lines(lens: Lens, box: QRectF, starts: Floats, ends: Floats) -> tuple[list[QLineF], Floats]:
    """The lines on the screen, and how far away each is. One that reaches behind the eye is left empty."""
    clip = np.stack([starts, ends], axis=1) @ lens.matrix[:, :3].T + lens.matrix[:, 3]
    is_ahead = (clip[..., 3] > 0.01).all(axis=1)
    flat = clip[..., :2] / np.maximum(clip[..., 3:], 0.01) * [box.width() / 2, -box.height() / 2]
    flat += [box.center().x(), box.center().y()]
    lines = [
        QLineF(*ends) if ahead else QLineF()
        for ends, ahead in zip(flat.reshape(-1, 4).tolist(), np.atleast_1d(is_ahead), strict=True)
    ]
    return lines, np.where(is_ahead, clip[..., 3].mean(axis=1), np.inf)


def _paint_solids(painter: QPainter, lens: Lens, box: QRectF, solids: Solids) -> None:
    lines, depths = _lines(lens, box, solids["start"], solids["end"] + 1e-4)
    facing = 1 - np.abs(unit(solids["across"]) @ lens.axes[2])
    girths = (solids["start_radius"] + solids["end_radius"]) * (1 + (solids["breadth"] - 1) * facing)
    widths = girths * float(lengths(lens.matrix[1, :3])) * box.height() / 2 / depths
    for solid in np.argsort(-depths):
        colour = QColor.fromRgbF(*solids["colour"][solid].tolist())
        for ink, share in (
            ((colour.darker(125), 1), (colour, 0.7)) if solids["shade"][solid] else ((colour, 1),)
        ):
            painter.setPen(QPen(ink, share * widths[solid], c=Qt.PenCapStyle.RoundCap))
            painter.drawLine(lines[solid])
