"""Drawing the ruler, curves and segments of the timeline."""

import math
import string
from collections.abc import Iterator

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from buyofu_studio.drawing import theme
from buyofu_studio.gui.timeline.viewport import Scale
from buyofu_studio.gui.widgets.segment_text import STATUS_SIGNS
from buyofu_studio.notation import Codebook, Segment, Status, Tier
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.numerics.arrays import Floats

_TICK_SECONDS = (0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600)
_TICK_GAP = 72  # pixels at least
_BEAT_GAP = 7
_DETAILED_FROM = 14  # pixels wide
_DOUBTFUL_BELOW = 0.5
_MIDDLE_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


def paint_ruler(painter: QPainter, lane: QRectF, scale: Scale, fps: float) -> None:
    colours = theme.current()
    step = next(
        (s for s in _TICK_SECONDS if s * fps * scale.pixels_per_frame >= _TICK_GAP), _TICK_SECONDS[-1]
    )
    painter.fillRect(lane, QColor(colours.raised))
    painter.setPen(QColor(colours.faint))
    for tick in range(math.floor(scale.start / fps / step), math.ceil(scale.end / fps / step)):
        x = round(scale.x(tick * step * fps))
        painter.drawLine(QLineF(x, lane.bottom() - 7, x, lane.bottom() - 1))
        painter.drawText(
            QRectF(x + 4, lane.top(), _TICK_GAP, lane.height()),
            _MIDDLE_LEFT,
            clock_text(tick * step, 1 if step < 1 else 0),
        )


def paint_beats(painter: QPainter, lane: QRectF, scale: Scale, pulse: Pulse, fps: float) -> None:
    """Every beat, or every 2nd, 4th and so on where they would crowd."""
    beat = pulse.period * fps * scale.pixels_per_frame
    gap = beat * 2 ** max(math.ceil(math.log2(_BEAT_GAP / beat)), 0)
    origin = scale.x(pulse.first_beat * fps)
    numbers = range(math.floor((lane.left() - origin) / gap), math.ceil((lane.right() - origin) / gap) + 1)
    tick, line = (theme.faded(theme.current().playhead, opacity) for opacity in (0.55, 0.1))
    for x in (round(origin + number * gap) for number in numbers):
        for y in (lane.top(), lane.bottom() - 8):
            painter.fillRect(QRectF(x, y, 1, 6), tick)
        painter.fillRect(QRectF(x, lane.top(), 1, lane.height()), line)


def paint_curve(
    painter: QPainter, lane: QRectF, scale: Scale, heights: Floats, frames_per_sample: float, colour: QColor
) -> None:
    """`heights` run from 0 at the bottom of the lane to 1 at its top. Only `lane`'s width is worked on."""
    first = max(math.floor(scale.frame(lane.left() - 2) / frames_per_sample), 0)
    last = math.ceil(scale.frame(lane.right() + 2) / frames_per_sample) + 1
    per_pixel = int(1 / (scale.pixels_per_frame * frames_per_sample))
    if per_pixel > 2:  # keep each pixel's extremes, in bins that do not depend on what is being repainted
        first -= first % per_pixel
    values = heights[first:last]
    samples = np.arange(first, first + len(values))
    if per_pixel > 2 and len(values):
        bins = np.arange(0, len(values), per_pixel)
        values = np.stack(
            [np.minimum.reduceat(values, bins), np.maximum.reduceat(values, bins)], axis=1
        ).ravel()
        samples = np.repeat(samples[bins], 2)
    xs = scale.x(0) + samples * (frames_per_sample * scale.pixels_per_frame)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, per_pixel <= 2)
    painter.strokePath(arrayToQPath(xs, lane.bottom() - 4 - values * (lane.height() - 8.0)), QPen(colour, 1))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def visible_segments(tier: Tier, scale: Scale, left: float, right: float) -> Iterator[Segment]:
    """The segments between two x positions, but no more than a pixel can show."""
    end = scale.frame(right + 1)
    start = scale.frame(math.floor(left) - 1)
    segment = tier.at(max(math.floor(start), 0)) or tier.after(math.ceil(start))
    while segment and segment.start < end:
        yield segment
        frame = max(segment.end, math.floor(scale.frame(math.floor(scale.x(segment.start)) + 1)))
        segment = tier.at(frame) or tier.after(frame)


def box_of(segment: Segment, lane: QRectF, scale: Scale) -> QRectF:
    """Cut off a little outside the widget, where Qt's coordinates would overflow at high zoom."""
    left, right = (
        round(min(max(scale.x(frame), -20), scale.width + 20)) for frame in (segment.start, segment.end)
    )
    return QRectF(left, lane.top(), max(right - left, 1), lane.height())


def paint_plain_segment(painter: QPainter, box: QRectF, segment: Segment, codes: Codebook) -> None:
    if segment.status != Status.REJECTED:
        painter.fillRect(box, theme.faded(_colour_of(segment, codes), 1 if segment.is_decided else 0.4))


def paint_segment(
    painter: QPainter, box: QRectF, segment: Segment, codes: Codebook, left_edge: float
) -> None:
    """A proposal is pale with a dashed edge and a bar for its confidence; a decision is solid and signed."""
    if box.width() < _DETAILED_FROM:
        paint_plain_segment(painter, box.adjusted(0, 0, -(box.width() > 3), 0), segment, codes)
        return
    colours, colour = theme.current(), _colour_of(segment, codes)
    inner, ink = box.adjusted(1.5, 0.5, -1.5, -0.5), QColor(colours.text)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    if segment.status == Status.REJECTED:
        painter.setBrush(QBrush(QColor(colours.line), Qt.BrushStyle.BDiagPattern))
        ink = QColor(colours.faint)
    elif segment.is_decided:
        painter.setBrush(QColor(colour))
        ink = theme.ink_on(colour)
    else:
        painter.setBrush(theme.faded(colour, 0.25))
        painter.setPen(QPen(QColor(colour), 1, Qt.PenStyle.DashLine))
    painter.drawRoundedRect(inner, 4, 4)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    if not segment.is_decided and box.height() > 20:
        bar = QRectF(inner.left() + 3, inner.bottom() - 5, max(inner.width() - 6, 0) * segment.confidence, 2)
        painter.fillRect(bar, QColor(colour))
    words = QRectF(
        QPointF(max(inner.left(), left_edge) + 4, inner.top()), inner.bottomRight() - QPointF(2, 0)
    )
    if words.width() > 7:
        _paint_name(painter, words, segment, codes, ink)


def paint_words(painter: QPainter, box: QRectF, segment: Segment, left_edge: float) -> None:
    """A segment of a tier of text."""
    colours = theme.current()
    painter.fillRect(box.adjusted(1, 1, -(box.width() > 3), -1), QColor(colours.raised))
    words = QRectF(QPointF(max(box.left(), left_edge) + 4, box.top()), box.bottomRight())
    if words.width() > _DETAILED_FROM:
        line = segment.note.partition("\n")[0]
        painter.setPen(QColor(colours.text))
        text = painter.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, int(words.width()))
        painter.drawText(words, _MIDDLE_LEFT, text)


def _paint_name(painter: QPainter, box: QRectF, segment: Segment, codes: Codebook, ink: QColor) -> None:
    is_doubtful = not segment.is_decided and (segment.confidence < _DOUBTFUL_BELOW or segment.code is None)
    signs = ("?" if is_doubtful else STATUS_SIGNS[segment.status]) + "✱" * bool(segment.note)
    name, metrics = codes.name_of(segment.shown_code), painter.fontMetrics()
    text = f"{name} {signs}".strip()
    if metrics.horizontalAdvance(text) > box.width():
        text = metrics.elidedText(name, Qt.TextElideMode.ElideRight, int(box.width()))
        if name != (stem := name.rstrip(string.digits)) and text != name:
            text = name.removeprefix(stem)  # of "LW12", the number is what tells it apart
    painter.setPen(ink)
    painter.drawText(box, _MIDDLE_LEFT, text if text.strip("…") else name[:1])


def _colour_of(segment: Segment, codes: Codebook) -> str:
    return theme.current().faint if segment.code is None else codes[segment.code].colour
