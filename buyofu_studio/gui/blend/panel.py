"""The Blend tab. The stage shows the blend while it is open and the first dancer's take is shown."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QHideEvent, QShowEvent

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.output import name_part
from buyofu_studio.gui.blend.advanced import MethodChooser
from buyofu_studio.gui.blend.differences import DifferencePanel
from buyofu_studio.gui.blend.lanes import BlendLanes
from buyofu_studio.gui.blend.remarks import RemarkPanel
from buyofu_studio.gui.blend.show import ARRANGEMENTS, BlendShow
from buyofu_studio.gui.blend.sides import SideChooser
from buyofu_studio.gui.blend.sliders import Sliders
from buyofu_studio.gui.blend.state import A_COLOUR, B_COLOUR, BlendState
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.new_takes import Made, make_take
from buyofu_studio.gui.session.writing import write_in_background
from buyofu_studio.gui.timeline.panel import TimelinePanel
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.controls import (
    STRETCH,
    button,
    column,
    combo,
    fill_combo,
    label,
    minor_tabs,
    row,
    scrolling,
)
from buyofu_studio.gui.widgets.lazy_panel import LazyPanel
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress, within
from buyofu_studio.project.commands.derived_takes import inherited
from buyofu_studio.synthesis.style.remarks import spares_in_words

_CREEPING = 0.4  # frames of the timeline for each of the blend


class BlendPanel(LazyPanel):
    def __init__(self, session: Session, actions: Actions, timeline: TimelinePanel) -> None:
        super().__init__(session.project_changed)
        self._session = session
        self.state = state = BlendState(session)
        self._show, self.lanes = BlendShow(state), BlendLanes(state, timeline.viewport)
        timeline.add_lanes(self.lanes)
        self.sliders, self.differences = Sliders(state), DifferencePanel(state)
        self.sides = SideChooser(state, 0, A_COLOUR), SideChooser(state, 1, B_COLOUR)
        self.remarks = RemarkPanel(state, self._overlay)
        self.method = MethodChooser(state)
        self.status = label(role="faint", wraps=True)
        self.arrangement = combo(tr("Arrangement on the stage"), self._arrange)
        fill_combo(self.arrangement, {key: tr(title) for key, title in ARRANGEMENTS.items()})
        lay = button(tr("Lay a dancer's style on this take…"), actions["lay_style"].trigger)
        self.pages = minor_tabs(
            (scrolling(column(self.sliders, STRETCH)), tr("Mix")),
            (scrolling(column(*self.sides, STRETCH, row(lay, STRETCH), spacing=14)), tr("Dancers")),
            (
                minor_tabs(
                    (self.remarks, tr("Step by step")), (scrolling(column(self.differences)), tr("By stop"))
                ),
                tr("Differences"),
            ),
            (scrolling(column(self.method, STRETCH)), tr("Advanced")),
        )
        self.take_button, self.export_button = (
            button(tr("Add as take"), self._add_take, "main"),
            button(tr("Export…"), self._ask_target),
        )
        self.setLayout(
            column(
                self.pages, self.status, row(self.arrangement, STRETCH, self.export_button, self.take_button)
            )
        )
        session.changed.connect(
            lambda change: (
                self.outdate()
                if change.items or change.takes or any(change.splices.values()) or change.codes
                else None
            )
        )
        session.take_changed.connect(self._share_stage)
        state.changed.connect(self._describe)
        state.mixed.connect(session.stage_outdated)
        session.clock.crept.connect(self._creep)
        actions.bind(
            add_stop=lambda: self._on_lanes().add_stop(session.clock.frame),
            remove_stop=lambda: self._on_lanes().remove_stop_near(session.clock.frame),
        )

    def refresh(self) -> None:
        before = self.state.setup
        self.state.catch_up()
        if self.state.setup and (before is None or before.sides[0] != self.state.setup.sides[0]):
            self._bring_first_take()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._bring_first_take()

    def hideEvent(self, event: QHideEvent) -> None:
        self._share_stage()

    def _bring_first_take(self) -> None:
        setup, session = self.state.setup, self._session
        if setup and (take := setup.sides[0].take_in(session.document)) and take is not session.take:
            session.show_take(take.id)
        self._share_stage()

    def _share_stage(self) -> None:
        session, study = self._session, self.state.study
        is_on = bool(
            self.isVisible()
            and study
            and session.take
            and session.take.recording.key == study.sides[0].recording
        )
        self.lanes.setVisible(is_on)
        session.clock.pace = self._show.pace if is_on else None
        if is_on:
            session.put_on_stage(self._show)
        else:
            session.leave_stage(self._show)

    def _on_lanes(self) -> BlendLanes:
        if not self.lanes.isVisible():
            raise BuyofuError(tr("Open the Blend tab to work on the matched stops."))
        return self.lanes

    def _describe(self) -> None:
        state, study = self.state, self.state.study
        if state.setup is None or state.setup.sides[0] == state.setup.sides[1]:
            text = tr("Open two performances of one dance, or choose two ranges under Dancers.")
        elif study is None:
            text = state.problem or tr("Matching the two performances…")
        else:
            found = study.pair.alignment
            text = found.warning or tr(
                "{count} stops matched; the performances fit {quality:.0%}.",
                count=len(found.stops),
                quality=found.quality,
            )
            text = f"{text} {spares_in_words(study.pair, state.names)}".strip()
        self.status.setText(
            ("⚠ " if state.problem or (study and study.pair.alignment.warning) else "") + text
        )
        for widget in (self.sliders, self.take_button, self.export_button):
            widget.setEnabled(study is not None)
        self._share_stage()

    def _creep(self) -> None:
        """A step that only the second dancer does lies between two frames of the timeline."""
        clock = self._session.clock
        if self.lanes.isVisible() and self._show.pace(clock.position) < _CREEPING:
            self._session.stage_outdated.emit()

    def _overlay(self) -> None:
        self.arrangement.setCurrentIndex(self.arrangement.findData("pair"))
        self._arrange()

    def _arrange(self) -> None:
        self._show.arrangement = self.arrangement.currentData()
        self._session.stage_outdated.emit()

    @property
    def _title(self) -> str:
        first, second = self.state.setup.sides if self.state.setup else (None, None)
        return f"{first.name} → {second.name} {self.state.mix.ratio:.0%}" if first and second else ""

    def _add_take(self) -> None:
        study, blend, document = self.state.study, self.state.blend, self._session.document
        if study and blend is not None and (take := study.sides[0].take_in(document)):
            frames = range(study.sides[0].start, study.sides[0].end)

            def retime(frames_a: Floats) -> Floats:
                """A last step that is left out must not keep the last frame."""
                placed = blend.frame_of(frames_a)
                return placed + (placed >= len(blend) - 1)

            def make(progress: Progress) -> Made:
                return blend.render(progress), inherited(document, take.id, frames, len(blend), retime)

            make_take(self._session, self._title, make)

    def _ask_target(self) -> None:
        if (blend := self.state.blend) is not None:

            def write(target: Path, progress: Progress) -> None:
                from buyofu_studio.formats.motions.motion_files import write_motion

                write_motion(blend.render(within(progress, 0, 0.3)), target, within(progress, 0.3, 1))

            kinds = {".bvh": tr("BVH motion")}
            dialogs.ask_target(
                self,
                tr("Export the blend"),
                name_part(self._title),
                kinds,
                partial(write_in_background, self._session, write),
            )
