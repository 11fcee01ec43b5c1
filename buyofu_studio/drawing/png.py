"""Saving what the window shows as PNG."""

from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QImageWriter

from buyofu_studio.formats.output import written_bytes

SHARPNESS = 2  # pixels of a picture for each on the screen, so that it can be printed


def save_png(image: QImage, target: Path) -> None:
    content = QBuffer()
    QImageWriter(content, b"png").write(image)
    with written_bytes(target) as file:
        file.write(content.data().data())
