"""Giving or tapping a take's tempo."""

from dataclasses import replace

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QWidget

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.keys import key_of
from buyofu_studio.gui.widgets.controls import label, menu_button
from buyofu_studio.gui.widgets.dialogs import form_dialog
from buyofu_studio.i18n import tr
from buyofu_studio.notation.pulse import FASTEST_BPM, SLOWEST_BPM, Pulse, tapped_pulse
from buyofu_studio.project.items import tempo

_USUAL = Pulse(120)
_TAPS_END_MS = 2500


class Tempo(QObject):
    def __init__(self, window: QWidget, session: Session, actions: Actions) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self._taps: list[float] = []
        self._taps_end = QTimer(self, singleShot=True, interval=_TAPS_END_MS)
        self._taps_end.timeout.connect(self._use_taps)
        menu = actions.menu(window, "set_tempo", "tap", "first_beat", "forget_tempo", None, "grid", "snap")
        self.button = menu_button(tr("Tempo"), menu, with_text=True)
        for signal in (session.changed, session.take_changed):
            signal.connect(self._show_tempo)
        session.take_changed.connect(self._taps.clear)
        session.clock.state_changed.connect(lambda: None if session.clock.is_playing else self._use_taps())
        actions["grid"].setChecked(True)
        actions.bind(
            set_tempo=self._ask,
            tap=self._tap,
            first_beat=self._move_first_beat,
            forget_tempo=lambda: self._set(None),
            snap=lambda: setattr(session, "snaps", actions["snap"].isChecked()),
        )

    @property
    def _now(self) -> float:
        return self._session.clock.frame / self._session.clock.fps

    def _set(self, pulse: Pulse | None) -> None:
        session = self._session
        if (
            session.take
            and session.apply(tempo.set_pulse(session.document, session.take.id, pulse))
            and pulse
        ):
            session.hint(
                tr(
                    "The tempo is {bpm:g}. Segment again ({key}) to cut on these beats.",
                    bpm=pulse.bpm,
                    key=key_of("segment"),
                )
            )

    def _ask(self) -> None:
        pulse = self._session.pulse or replace(_USUAL, first_beat=self._now)
        bpm = QDoubleSpinBox(decimals=1, minimum=SLOWEST_BPM, maximum=FASTEST_BPM, value=pulse.bpm)
        first = QDoubleSpinBox(
            decimals=3, minimum=-60, maximum=1e6, singleStep=0.01, value=pulse.first_beat, suffix=tr(" s")
        )
        form = QFormLayout()
        form.addRow(tr("Beats a minute"), bpm)
        form.addRow(tr("First beat at"), first)
        hint = label(tr("Or play the take and tap {key} on the beat.", key=key_of("tap")), "faint")
        form_dialog(
            self._window,
            tr("Tempo"),
            form,
            hint,
            accepted=lambda: self._set(Pulse(bpm.value(), first.value())),
        )

    def _tap(self) -> None:
        if not self._session.clock.is_playing:
            raise BuyofuError(tr("Play the take, then tap {key} on each beat.", key=key_of("tap")))
        if self._taps and self._now <= self._taps[-1]:  # the loop has come round
            self._taps.clear()
        self._taps.append(self._now)
        self._taps_end.start()
        pulse = tapped_pulse(self._taps)
        self._session.hint(
            tr("{bpm:g} beats a minute. Keep tapping, or stop.", bpm=pulse.bpm)
            if pulse
            else tr("Keep tapping…")
        )

    def _use_taps(self) -> None:
        pulse = tapped_pulse(self._taps)
        self._taps.clear()
        if pulse:
            self._set(pulse)

    def _move_first_beat(self) -> None:
        if (pulse := self._session.pulse) is None:
            raise BuyofuError(tr("Give or tap a tempo first."))
        self._set(replace(pulse, first_beat=self._now))

    def _show_tempo(self) -> None:
        pulse = self._session.pulse
        self.button.defaultAction().setIconText(f"♩ = {pulse.bpm:.0f}" if pulse else tr("Tempo"))
