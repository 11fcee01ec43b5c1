"""Draws the manual's pictures with the studio itself. It needs a display: `xvfb-run` will do."""

import os
import tempfile
from itertools import chain
from pathlib import Path

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from buyofu_studio.demo import performances
from buyofu_studio.drawing.sketch import Sketch
from buyofu_studio.project.commands.codes import rename_code
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.mix import Mix
from buyofu_studio.synthesis.style.pairing import pair_up
from tests.benchmarks.real_window import application, settle

IMAGES = Path(__file__).parents[2] / "docs" / "images"
RATIOS = (0, 0.2, 0.5, 0.8, 1)
POSES, WIDTH, HEIGHT, MARGIN = 12, 96, 150, 56


def blend_strip():
    woman, man = performances()
    pair = pair_up(woman.motion, man.motion)
    moments = np.linspace(woman.steps[6][0], woman.steps[12][0], POSES + 1)[1:] - 8
    image = QImage(MARGIN + POSES * WIDTH, len(RATIOS) * HEIGHT + 8, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    with QPainter(image) as painter:
        painter.setClipRect(image.rect())
        for row, ratio in enumerate(RATIOS):
            blend = Blend(pair, Mix(ratio=ratio))
            sketch = Sketch(blend.at(blend.frame_of(moments)), np.arange(POSES))
            painter.drawText(
                QRectF(0, row * HEIGHT, MARGIN, HEIGHT), Qt.AlignmentFlag.AlignCenter, f"{ratio:g}"
            )
            for pose in range(POSES):
                sketch.paint(
                    painter, QRectF(MARGIN + (pose - 0.2) * WIDTH, row * HEIGHT, 1.4 * WIDTH, HEIGHT), pose
                )
    return image


def tutorial():
    """The window after each part of the tutorial, by file name."""
    from buyofu_studio.gui.shell.window import MainWindow

    window = MainWindow()
    window.resize(1280, 800)
    window.show()
    window.opening.start([])
    settle(window)
    session, tools = window.session, window.tools
    for segment, (_, _, name) in zip(session.tier.segments, performances()[0].steps[:6], strict=False):
        session.apply(rename_code(session.document, segment.code, name))
        window.commands["accept"].trigger()

    def picture():
        settle(window)
        return window.grab()

    session.clock.seek(1010)
    yield "review", picture()
    tools.setCurrentWidget(tools.blend)
    window.timeline.viewport.show(600, 900)
    yield "blend", picture()
    tools.setCurrentWidget(tools.hands)
    settle(window)
    tools.hands.sequence.preview.clock.seek(tools.hands.sequence.gesture.labels[3][1] - 2)
    yield "hands", picture()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["BUYOFU_HOME"] = home
        application()
        for name, picture in chain([("blend-strip", blend_strip())], tutorial()):
            picture.save(str(IMAGES / f"{name}.png"))
