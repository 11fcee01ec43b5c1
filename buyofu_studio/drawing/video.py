"""Videos of the stage. They can be made on any thread, and with no display."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QTextOption, QTransform

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.choices import Extent, Stretch, VideoChoices
from buyofu_studio.drawing.fonts import font_warning, require_fonts
from buyofu_studio.drawing.lesson.contents import Lesson, checked_stretch, lesson_of, typical_of
from buyofu_studio.drawing.lesson.music import sound_of
from buyofu_studio.drawing.stage.artists import artist
from buyofu_studio.drawing.stage.camera import Camera
from buyofu_studio.drawing.stage.framing import framing_of
from buyofu_studio.drawing.stage.scene import Scene, scene_from, trail_frames
from buyofu_studio.drawing.stage.shot import shot_of
from buyofu_studio.errors import FileError
from buyofu_studio.formats.media.backend import require_pyav
from buyofu_studio.formats.output import name_part, whole_folder
from buyofu_studio.i18n import tr
from buyofu_studio.motion.figure.mannequin import figure_for
from buyofu_studio.motion.parts import HAND_SIDES
from buyofu_studio.numerics.arrays import Bytes
from buyofu_studio.progress import Progress, nth_of, silent
from buyofu_studio.project.document import Document
from buyofu_studio.project.items.media import Media

_FPS = 30.0
_TOP_LEFT = Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft
_TOP_RIGHT = Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight
_BOTTOM_LEFT = Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignLeft
_BESIDE_FEET = 0.36  # of the picture's width


def write_video(
    frames: Iterable[QImage], fps: float, target: Path, sound: Media | None = None, speed: float = 1.0
) -> None:
    """Write an .mp4, whole or not at all. Its first frame falls at `sound.offset` of the sound."""
    require_pyav()
    from buyofu_studio.formats.media.mp4 import write_mp4
    from buyofu_studio.formats.media.sound import at_speed, blocks_from

    blocks = at_speed(blocks_from(sound.path, sound.offset), speed) if sound else None
    write_mp4(map(_pixels, frames), fps, target, blocks)


def export_video(
    document: Document,
    take: int,
    target: Path,
    choices: VideoChoices,
    progress: Progress = silent,
    project: Path | None = None,
) -> list[str]:
    """Write the stage with its captions and the take's sound, and return any warnings."""
    require_fonts()
    lesson, sound = lesson_of(document, take, choices.tier), None
    warnings = [font_warning(_captions(lesson, choices))]
    try:
        sound = sound_of(document, take, project, target) if choices.music else None
    except FileError as error:
        if error.path == target:
            raise
        warnings.append(tr("The video has no sound. {cause}", cause=error))
    film = _Film(lesson, choices, sound)
    if choices.extent == Extent.CODES:
        film.write_clips(target, progress)
    else:
        film.write(_stretch_of(lesson, choices.extent), target, progress)
    return [warning for warning in warnings if warning]


@dataclass(frozen=True)
class _Film:
    lesson: Lesson
    choices: VideoChoices
    sound: Media | None

    @property
    def _colours(self) -> theme.Theme:
        return theme.DARK if self.choices.is_dark else theme.LIGHT

    def write_clips(self, folder: Path, progress: Progress) -> None:
        examples = self.lesson.examples()
        digits = max(len(str(len(examples))), 2)
        with whole_folder(folder) as scratch:
            for number, step in enumerate(examples):
                name = f"{number + 1:0{digits}}_{name_part(step.code.name if step.code else '')}.mp4"
                self.write((step.start, step.end), scratch / name, nth_of(progress, number, len(examples)))

    def write(self, stretch: Stretch, target: Path, progress: Progress) -> None:
        (start, end), rate, speed = stretch, self.lesson.take.motion.fps, self.choices.speed
        fps = min(rate / speed, _FPS)
        count = max(round((end - start) / rate / speed * fps), 1)
        frames = np.minimum(start + np.arange(count) * speed * rate / fps, end - 1).tolist()
        sound = self.sound and replace(self.sound, offset=self.sound.offset + start / rate)
        write_video(self._pictures(frames, progress), fps, target, sound, speed)

    def _pictures(self, frames: list[float], progress: Progress) -> Iterator[QImage]:
        choices, motion = self.choices, self.lesson.take.motion
        camera = choices.view
        if not isinstance(camera, Camera):
            view, camera = camera or "corner", Camera()
            camera.look_from(view, self._scene(max(frames[0], motion.first_danced_frame)).heading)
        for number, frame in enumerate(frames):
            progress(number / len(frames))
            shot = shot_of(
                self._scene(frame), camera, framing_of(motion), QSize(*choices.size), self._colours
            )
            image = artist().draw(shot)
            if choices.mirrored:
                image = image.transformed(QTransform.fromScale(-1, 1))
            self._caption(image, frame)
            yield image

    def _scene(self, frame: float) -> Scene:
        """Between recorded frames too, so that a slowed dancer moves smoothly."""
        motion = self.lesson.take.motion
        recent = motion.at(trail_frames(frame, motion.fps, motion.first_danced_frame), motion.fps)
        hand = HAND_SIDES.get(self.lesson.part)
        return scene_from(figure_for(motion), *recent.pose(slice(None)), trails=True, hand=hand)

    def _caption(self, image: QImage, frame: float) -> None:
        step, plate = self.lesson.step_at(frame), self._colours.panel
        if step and step.code:
            _paint_plate(image, step.code.name, step.code.colour, _TOP_LEFT, 2)
        if changes := _changes(self.choices):
            _paint_plate(image, changes, plate, _TOP_RIGHT, 1.3)
        if words := self.lesson.words_in(int(frame), int(frame) + 1):
            _paint_plate(image, "\n".join(words), plate, _BOTTOM_LEFT, 1.6, _BESIDE_FEET)


def _stretch_of(lesson: Lesson, extent: Extent | Stretch) -> Stretch:
    if extent == Extent.TURN and lesson.turns:
        turn = typical_of(lesson.turns)
        return turn[0].start, turn[-1].end
    return checked_stretch(lesson.take, extent if isinstance(extent, tuple) else None)


def _changes(choices: VideoChoices) -> str:
    """A clip that is passed on must say for itself that it is not as danced."""
    return " ".join([tr("Mirrored")] * choices.mirrored + [f"×{choices.speed:g}"] * (choices.speed != 1))


def _captions(lesson: Lesson, choices: VideoChoices) -> list[str]:
    names = [step.code.name for step in lesson.steps if step.code]
    return [*names, *lesson.words_in(0, len(lesson.take.motion)), _changes(choices)]


def _paint_plate(
    image: QImage, text: str, colour: str, corner: Qt.AlignmentFlag, size: float, width: float = 1
) -> None:
    """Text on a plate, wrapped if it is long. `size` is in 36ths of the picture's height."""
    unit, font = image.height() / 36, QFont()
    font.setFamilies([font.family(), *theme.JAPANESE_FONTS])
    font.setPixelSize(max(round(size * unit), 1))
    font.setBold(True)
    room = QRectF(image.rect()).adjusted(2 * unit, 1.5 * unit, -2 * unit, -unit)
    room.setWidth(width * room.width())
    wrapping = QTextOption(corner)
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
