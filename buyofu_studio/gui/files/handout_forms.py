"""The choices that come before a lesson, a teaching sheet or a video is written."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Generic, TypeVar

from PySide6.QtCore import QLocale, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QWidget

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.choices import (
    Extent,
    PageChoices,
    Paper,
    SheetChoices,
    Stretch,
    VideoChoices,
    View,
)
from buyofu_studio.drawing.lesson.contents import Lesson, credits_of, seen_from
from buyofu_studio.drawing.stage.camera import Camera
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.widgets.controls import check_box, label
from buyofu_studio.i18n import tr
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.project.items.blends import blend_setup, saved_blend
from buyofu_studio.project.items.media import media_of

Value = TypeVar("Value")
_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada)


class Pick(QComboBox, Generic[Value]):
    """Its values stay in Python, since Qt would hand a tuple back as a list and an enum as a string."""

    def __init__(self, choices: Mapping[str, Value]) -> None:
        super().__init__()
        self._values = list(choices.values())
        self.addItems(list(choices))

    @property
    def value(self) -> Value:
        return self._values[self.currentIndex()]

    def pick(self, value: object) -> None:
        if value in self._values:
            self.setCurrentIndex(self._values.index(value))


class _Form(QWidget):
    changed = Signal()

    def __init__(self, session: Session, lesson: Lesson) -> None:
        super().__init__()
        self._lesson, self._tier, self._document = lesson, session.tier_id, session.document
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        # One step is nearly always selected, so that alone does not say that it is all that is wanted.
        self._selection, self._is_meant = session.stretch, bool(session.marked or len(session.selection) > 1)

    def _pick(self, title: str, choices: Mapping[str, Value]) -> Pick[Value]:
        pick = Pick(choices)
        pick.setAccessibleName(title)
        pick.currentIndexChanged.connect(self.changed)
        self._rows.addRow(title, pick)
        return pick

    def _tick(self, text: str, *, checked: bool = False, enabled: bool = True) -> QCheckBox:
        box = check_box(text)
        box.setChecked(checked and enabled)
        box.setEnabled(enabled)
        box.toggled.connect(self.changed)
        self._rows.addRow(box)
        return box

    def _remark(self, text: str) -> None:
        self._rows.addRow(label(text, "faint", wraps=True))

    def _extent(self, of_codes: str, usual: Extent) -> Pick[Extent | Stretch]:
        choices: dict[str, Extent | Stretch] = {tr("The whole take"): Extent.WHOLE}
        if self._lesson.turns:
            choices[tr("One turn of the cycle")] = Extent.TURN
        if any(step.code for step in self._lesson.steps):
            choices[of_codes] = Extent.CODES
        if self._selection:
            start, end = (clock_text(frame / self._lesson.take.motion.fps, 1) for frame in self._selection)
            choices[tr("The selection, {start} – {end}", start=start, end=end)] = self._selection
        pick = self._pick(tr("Range"), choices)
        pick.pick(self._selection if self._is_meant else usual)
        return pick

    def _music(self, *, checked: bool) -> QCheckBox:
        is_attached = media_of(self._document, self._lesson.take.id) is not None
        return self._tick(tr("Include the music"), checked=checked, enabled=is_attached)


def _views() -> dict[str, View]:
    return {tr("From the front"): View.FRONT, tr("From behind"): View.BACK, tr("From the side"): View.SIDE}


class PageForm(_Form):
    def __init__(self, session: Session, lesson: Lesson) -> None:
        super().__init__(session, lesson)
        self.setMinimumWidth(440)
        self._remark(tr("A lesson is one file that a pupil opens in a web browser. It needs no network."))
        self.music = self._music(checked=False)
        self.notes = self._tick(tr("Include the notes on codes and segments"), checked=True)
        self._blend = seen_from(lesson.take, blend_setup(self._document))
        self.blend = self._tick(
            tr("Include the slider between two dancers"),
            checked=saved_blend(self._document) is not None,
            enabled=self._blend is not None,
        )
        if self._blend:
            self._remark(" ↔ ".join(side.name for side in self._blend.sides))
        if waiting := sum(not step.is_reviewed for step in lesson.steps):
            self._remark(tr("Steps that will be marked as not yet reviewed: {count}", count=waiting))
        if "rights" not in credits_of(lesson.take):
            self._remark(tr("The catalogue does not say whose this take is. Pupils will see no rights."))

    @property
    def choices(self) -> PageChoices:
        blend = self._blend if self.blend.isChecked() else None
        return PageChoices(self._tier, self.music.isChecked(), self.notes.isChecked(), blend)


class SheetForm(_Form):
    def __init__(self, session: Session, lesson: Lesson) -> None:
        super().__init__(session, lesson)
        self.extent = self._extent(tr("One example of each step"), Extent.TURN)
        self.view = self._pick(tr("Seen"), _views())
        sizes = {tr("US Letter") if paper == Paper.LETTER else paper.name: paper for paper in Paper}
        self.paper = self._pick(tr("Paper"), sizes)
        usual = Paper.LETTER if QLocale.system().territory() in _LETTER_COUNTRIES else Paper.A4
        self.paper.pick(Preferences().text("paper", usual))
        self.paper.activated.connect(lambda: Preferences().store("paper", self.paper.value.value))
        self.mirrored = self._tick(tr("Mirrored"))
        self.notes = self._tick(tr("Include the notes on codes and segments"), checked=True)

    @property
    def choices(self) -> SheetChoices:
        mirrored, notes = self.mirrored.isChecked(), self.notes.isChecked()
        return SheetChoices(self._tier, self.extent.value, self.view.value, mirrored, self.paper.value, notes)


class VideoForm(_Form):
    def __init__(self, session: Session, lesson: Lesson, camera: Camera) -> None:
        super().__init__(session, lesson)
        self.extent = self._extent(tr("A clip for each code"), Extent.WHOLE)
        self._camera = deepcopy(camera)
        views: dict[str, View | None] = {tr("As on the stage"): None, **_views()}
        self.view = self._pick(tr("Seen"), views)
        self.speed = self._pick(tr("Speed"), {f"×{speed:g}": speed for speed in (1.0, 0.75, 0.5, 0.25)})
        self.mirrored = self._tick(tr("Mirrored"))
        self.music = self._music(checked=True)

    @property
    def choices(self) -> VideoChoices:
        return VideoChoices(
            self._tier,
            self.extent.value,
            self.view.value or self._camera,
            self.mirrored.isChecked(),
            self.speed.value,
            self.music.isChecked(),
            is_dark=theme.current() is theme.DARK,
        )
