"""Draws the manual's strip of blended poses with the studio's own blend and figure."""

from pathlib import Path

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QApplication

from buyofu_studio.demo import performances
from buyofu_studio.gui.sketch import Sketch
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.mix import Mix
from buyofu_studio.synthesis.style.pairing import pair_up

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


if __name__ == "__main__":
    application = QApplication(["pictures", "-platform", "offscreen"])
    blend_strip().save(str(Path(__file__).parents[2] / "docs" / "images" / "blend-strip.png"))
