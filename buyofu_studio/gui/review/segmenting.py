"""Choosing a method and its coarseness, and running it."""

import math
from dataclasses import replace
from statistics import median
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QMenu, QSlider, QToolButton, QWidget

from buyofu_studio.gui.review.advanced_dialog import ask_settings
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions, add_choices
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.keys import key_of
from buyofu_studio.gui.widgets.controls import attach_menu, label, named, row, tool_button
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress
from buyofu_studio.project.commands.tiers import head_for
from buyofu_studio.project.document import Change, Document
from buyofu_studio.project.items.tempo import given_pulse
from buyofu_studio.segmentation.methods import METHODS
from buyofu_studio.segmentation.settings import COARSEST_SCALE, FINEST_SCALE, LEVELS, Settings
from buyofu_studio.warm_up import kernels_to_cut

if TYPE_CHECKING:
    from buyofu_studio.project.commands.runs import Analysis


_NOTCHES_PER_DOUBLING = 4
_SETTLE_MS = 350


class Segmenting(QWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session, self.settings = session, Settings()
        self._speed_curve = actions["speed_curve"]
        titles = {name: f"{tr(method.title)}  —  {tr(method.summary)}" for name, method in METHODS.items()}
        self._methods = add_choices(
            actions.slots["methods"], titles, self.settings.method, self._choose_method
        )
        menu = QMenu(self)
        menu.addActions(list(self._methods.values()))
        menu.addSeparator()
        menu.addActions([actions["find_scale"], actions["advanced"]])
        run = tool_button(actions["segment"], with_text=True)
        attach_menu(run, menu, QToolButton.ToolButtonPopupMode.MenuButtonPopup)

        self.slider = named(QSlider(Qt.Orientation.Horizontal), tr("Coarse to fine"))
        self.slider.setPageStep(_NOTCHES_PER_DOUBLING)
        self.slider.setRange(_notch(COARSEST_SCALE), _notch(FINEST_SCALE))
        self.slider.setFixedWidth(150)
        self.slider.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.slider.setToolTip(tr("How long the proposed segments are. What you have reviewed is kept."))
        self._seconds = label(role="faint")
        self._seconds.setMinimumWidth(84)
        self.setLayout(
            row(
                run,
                label(tr("coarse"), "faint"),
                self.slider,
                label(tr("fine"), "faint"),
                self._seconds,
                spacing=8,
            )
        )

        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._run_current)
        self.slider.valueChanged.connect(self._choose_scale)
        session.tier_changed.connect(self._recall_settings)
        actions.bind(segment=self._run_current, advanced=lambda: ask_settings(self, self.settings, self._use))
        session.changed.connect(lambda change: self._show(self.settings) if change.heads else None)
        actions.bind(find_scale=lambda: self._use(replace(self.settings, scale=None, count=None)))
        self._show(self.settings)

    def run(self, take_id: int) -> None:
        session, tier = self._session, self._session.tier_id
        take = session.document.takes[take_id]
        head = head_for(session.document, take_id, self.settings.part, tier)
        variety = head.settings.variety if head and head.settings else 0
        settings = replace(self.settings, pulse=given_pulse(session.document, take_id), variety=variety)

        def is_there() -> bool:
            now = session.document.takes.get(take_id)
            return now is not None and now.recording is take.recording

        def work(progress: Progress) -> "tuple[Analysis, Document, Change] | None":
            from buyofu_studio.project.commands.runs import adopt, analyse

            # Read when the job starts, so that it knows the codes which the job before it made.
            if take_id not in (document := session.document).takes:
                return None
            analysis = analyse(document, take_id, settings, tier=tier, progress=progress)
            return analysis, document, adopt(document, analysis)

        def apply(found: "tuple[Analysis, Document, Change] | None") -> None:
            from buyofu_studio.project.commands.runs import adopt

            if not (found and is_there()):
                return
            analysis, document, change = found
            if session.apply(change if session.document is document else adopt(session.document, analysis)):
                parts = (made.part for made in analysis.proposal.tiers)
                heads = (head_for(session.document, take_id, part, tier) for part in parts)
                self._announce(take_id, [head.id for head in heads if head])

        title = tr("Finding the basic motions in {name}…", name=take.name)
        session.jobs.submit(
            Job(title, work, apply, key=("segment", take_id), kernels=kernels_to_cut(settings))
        )

    def _announce(self, take_id: int, filled: list[int]) -> None:
        session = self._session
        if session.take and session.take.id == take_id:
            if not session.selection or session.tier_id not in filled:
                tier, frame = min(filled, key=lambda tier: tier != session.tier_id), session.clock.frame
                session.select(session.document.tiers[tier].overlapping(frame, frame + 1), tier)
            session.hint(
                tr(
                    "{play} plays a segment, {accept} accepts it, {name} names it, "
                    "{merge} merges and {split} splits.",
                    play=key_of("play_segment"),
                    accept=key_of("accept"),
                    name=key_of("rename_code"),
                    merge=key_of("merge_next"),
                    split=key_of("split"),
                )
            )

    def _run_current(self) -> None:
        self._settle.stop()
        if self._session.take:
            self.run(self._session.take.id)

    def _use(self, settings: Settings) -> None:
        self._show(settings)
        self._run_current()

    def _choose_method(self, method: str) -> None:
        self._speed_curve.setChecked(method == "stops")
        self._use(replace(self.settings, method=method))

    def _choose_scale(self, notch: int) -> None:
        scale = min(max(round(2 ** (-notch / _NOTCHES_PER_DOUBLING), 2), FINEST_SCALE), COARSEST_SCALE)
        self._show(replace(self.settings, scale=scale, count=None))
        self._settle.start()

    def _recall_settings(self) -> None:
        """Show the settings that made this tier's proposal."""
        self._settle.stop()
        head = self._session.document.heads.get(self._session.tier_id or 0)
        if head:
            self._show(head.settings or replace(self.settings, part=head.part))

    def _show(self, settings: Settings) -> None:
        self.settings = settings
        self._methods[settings.method].setChecked(True)
        found = self._found_scale() if settings.scale is None and settings.method == "auto" else None
        seconds = found or settings.scale or LEVELS["step"]
        with QSignalBlocker(self.slider):
            self.slider.setValue(_notch(seconds))
        if settings.count:
            self._seconds.setText(tr("{count} segments", count=settings.count))
        elif found:
            self._seconds.setText(tr("found: {seconds:.2g} s", seconds=seconds))
        else:
            self._seconds.setText(tr("about {seconds:.2g} s", seconds=seconds))

    def _found_scale(self) -> float | None:
        """The length of a usual step, if the current tier was cut without a scale."""
        session, segments = self._session, self._session.tier.segments
        head = session.document.heads.get(session.tier_id or 0)
        if not (segments and head and head.settings and head.settings.scale is None):
            return None
        return median(segment.length for segment in segments) / session.clock.fps


def _notch(scale: float) -> int:
    return round(-_NOTCHES_PER_DOUBLING * math.log2(scale))
