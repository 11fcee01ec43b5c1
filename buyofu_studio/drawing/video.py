"""Videos of the stage. They can be made on any thread, and with no display."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QTextOption

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.stage.camera import Camera
from buyofu_studio.drawing.stage.flat import FlatArtist
from buyofu_studio.drawing.stage.framing import framing_of
from buyofu_studio.drawing.stage.scene import scene_of
from buyofu_studio.drawing.stage.shot import shot_of
from buyofu_studio.errors import FileError
from buyofu_studio.formats.media.backend import require_pyav
from buyofu_studio.formats.media.source import located, source_at
from buyofu_studio.formats.output import check_target
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.parts import HAND_SIDES
from buyofu_studio.numerics.arrays import Bytes
from buyofu_studio.progress import Progress, silent
from buyofu_studio.project.document import Document
from buyofu_studio.project.items.media import Media, media_of

_SIZE = QSize(1280, 720)
_FPS = 30.0


def write_video(frames: Iterable[QImage], fps: float, target: Path, sound: Media | None = None) -> None:
    """Write an .mp4, whole or not at all. Its first frame falls at `sound.offset` of the sound."""
    require_pyav()
    from buyofu_studio.formats.media.mp4 import write_mp4
    from buyofu_studio.formats.media.sound import blocks_from

    blocks = blocks_from(sound.path, sound.offset) if sound else None
    write_mp4(map(_pixels, frames), fps, target, blocks)


def export_video(
    document: Document,
    take: int,
    target: Path,
    progress: Progress = silent,
    *,
    tier: int | None = None,
    project: Path | None = None,
    camera: Camera | None = None,
    colours: theme.Theme = theme.LIGHT,
    size: QSize = _SIZE,
) -> list[str]:
    """Write the stage with its captions and the take's sound, and return any warnings.

    Captions come from `tier`, or else from the take's first tier that has segments.
    `project` is the project's file, beside which a moved sound file is looked for.
    """
    sound, warnings = _sound_for(media_of(document, take), project, target)
    heads = document.heads_of(take) if tier is None else [document.heads[tier]]
    head = next((head for head in heads if document.tiers[head.id].segments), heads[0])
    motion = document.takes[take].motion
    fps = min(motion.fps, _FPS)
    count = max(round(len(motion) / motion.fps * fps), 1)
    frames = [min(round(number * motion.fps / fps), len(motion) - 1) for number in range(count)]

    def captioned() -> Iterator[QImage]:
        images = _stage_images(motion, frames, camera, HAND_SIDES.get(head.part), colours, size)
        for number, (frame, image) in enumerate(zip(frames, images, strict=True)):
            progress(number / count)
            segment = document.tiers[head.id].at(frame)
            if segment and segment.shown_code is not None:
                code = document.codes[segment.shown_code]
                _paint_caption(image, code.name, code.colour)
            yield image

    write_video(captioned(), fps, target, sound)
    return warnings


def _sound_for(media: Media | None, project: Path | None, target: Path) -> tuple[Media | None, list[str]]:
    if media is None:
        return None, []
    path = located(media.path, project) or media.path
    check_target(target, [path])
    try:
        return Media(path, media.offset) if source_at(path).has_sound else None, []
    except FileError as error:
        return None, [tr("The video has no sound. {cause}", cause=error)]


def _stage_images(
    motion: Motion,
    frames: list[int],
    camera: Camera | None,
    hand: str | None,
    colours: theme.Theme,
    size: QSize,
) -> Iterator[QImage]:
    artist, framing = FlatArtist("OpenGL belongs to the GUI thread"), framing_of(motion)
    if camera is None:
        camera = Camera()
        camera.look_from("corner", scene_of(motion, motion.first_danced_frame).heading)
    for frame in frames:
        scene = scene_of(motion, frame, trails=True, hand=hand)
        yield artist.draw(shot_of(scene, camera, framing, size, colours))


def _paint_caption(image: QImage, text: str, colour: str) -> None:
    """On a plate of the code's colour in the top corner, wrapped if it is long."""
    unit, font = image.height() / 36, QFont()
    font.setPixelSize(max(round(2 * unit), 1))
    font.setBold(True)
    room = QRectF(image.rect()).adjusted(2 * unit, 1.5 * unit, -2 * unit, -unit)
    wrapping = QTextOption()
    wrapping.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    with QPainter(image) as painter:
        painter.setFont(font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        plate = painter.boundingRect(room, text, wrapping).adjusted(-unit, -unit / 3, unit, unit / 3)
        painter.drawRoundedRect(plate, unit / 2, unit / 2)
        painter.setPen(theme.ink_on(colour))
        painter.drawText(room, text, wrapping)


def _pixels(image: QImage) -> Bytes:
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4).copy()
