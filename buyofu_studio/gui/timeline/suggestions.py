"""The row under the timeline: the selected segment's likeliest codes, and the ways to teach."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.action_table import SUGGESTIONS
from buyofu_studio.gui.session.actions import Actions, keys_text
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.timeline.viewport import GUTTER
from buyofu_studio.gui.widgets import appearance
from buyofu_studio.gui.widgets.controls import STRETCH, boxed, label, menu_text, row, tool_button
from buyofu_studio.gui.widgets.lazy_panel import SETTLE_MS
from buyofu_studio.i18n import tr
from buyofu_studio.notation import edits
from buyofu_studio.progress import Progress
from buyofu_studio.project import examples
from buyofu_studio.warm_up import Kernels

Ranking = list[tuple[int, float]]


class Suggestions(QWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session, self._actions = session, actions
        self._subject: object = None
        self.ranking: Ranking | None = []  # None while it is being worked out
        self._pressed_early: int | None = None
        self._buttons = [QToolButton() for _ in SUGGESTIONS]
        for action_id, widget in zip(SUGGESTIONS, self._buttons, strict=True):
            widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            widget.clicked.connect(actions[action_id].trigger)
        title = label(tr("Likeliest codes"), "faint")
        title.setFixedWidth(GUTTER)
        title.setIndent(4)
        self._choices = boxed(row(*self._buttons, STRETCH, spacing=0))
        # Names in a taller script than the window's must not make the stage jump when they appear.
        self._choices.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._choices.installEventFilter(self)
        echo = tool_button(actions["echo"], with_text=True)
        echo.setProperty("role", "offer")
        actions["echo"].visibleChanged.connect(lambda: echo.setVisible(actions["echo"].isVisible()))
        teach = (tool_button(actions[name], with_text=True) for name in ("find", "label_rest"))
        self.carry = tool_button(actions["carry_turn"], with_text=True)
        self.carry.hide()
        layout = row(title, self._choices, echo, self.carry, *teach, spacing=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._soon = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._soon.timeout.connect(self._rank)
        session.selection_changed.connect(self._outdate)
        session.clock.state_changed.connect(self._soon.start)
        for signal in (session.changed, session.restyled):
            signal.connect(self._draw)
        actions.bind(
            **{action_id: partial(self._choose, place) for place, action_id in enumerate(SUGGESTIONS)}
        )
        self._draw()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # Fewer whole suggestions are better than all of them cut short.
        if event.type() == QEvent.Type.Resize:
            self._draw()
        return False

    def _outdate(self) -> None:
        """The order holds while the same stretch is selected, so that one digit can take back another."""
        session, document = self._session, self._session.document
        is_step = session.selection and not document.heads[session.tier_id or 0].is_text
        segment = session.selection[0] if is_step else None
        subject = (session.project, session.tier_id, segment.start, segment.end) if segment else None
        if subject == self._subject and all(code in document.codes for code, _ in self.ranking or ()):
            return
        self._subject, self._pressed_early = subject, None
        self._show(None if segment else [])
        self._soon.start()

    def _rank(self) -> None:
        session, document, take, subject = (
            self._session,
            self._session.document,
            self._session.take,
            self._subject,
        )
        is_passing = session.clock.is_playing and not session.clock.passage and self._pressed_early is None
        if self.ranking is not None or take is None or is_passing:
            return
        segment, tier, part = session.selection[0], session.tier_id, session.part

        def work(progress: Progress) -> Ranking:
            from buyofu_studio.teaching.suggesting import likeliest_codes

            others = [at for at in examples.coded(document, part) if at != (tier, segment)]
            few = examples.from_few_takes(document, examples.most_trusted(others), take.id)
            known = examples.as_examples(document, few)
            return likeliest_codes(take.motion, segment.start, segment.end, known, part, progress)

        job = Job(
            "",
            work,
            lambda found: self._show(found) if subject == self._subject else None,
            "likeliest",
            Kernels.TEACHING,
        )
        session.quiet_jobs.submit(job, urgent=True)

    def _show(self, ranking: Ranking | None) -> None:
        self.ranking = ranking
        self._draw()
        if ranking is not None and self._pressed_early is not None:
            place, self._pressed_early = self._pressed_early, None
            self._choose(place)

    def _draw(self) -> None:
        codes, ranking, room = self._session.document.codes, self.ranking or [], self._choices.width()
        for place, (action_id, widget) in enumerate(zip(SUGGESTIONS, self._buttons, strict=True)):
            code = codes.get(ranking[place][0]) if place < len(ranking) else None
            if code:
                name = self.fontMetrics().elidedText(code.name, Qt.TextElideMode.ElideRight, 90)
                key = keys_text(self._actions[action_id])
                widget.setText(menu_text(f"{key}  {name}  {ranking[place][1]:.0%}"))
                widget.setIcon(appearance.swatch(code.colour))
                room -= widget.sizeHint().width()
            widget.setVisible(code is not None and room >= 0)

    def _choose(self, place: int) -> None:
        session = self._session
        if self.ranking is None:
            self._pressed_early = place
            self._rank()
        elif place < len(self.ranking) and self.ranking[place][0] in session.document.codes:
            session.edit(tr("Change code"), edits.recode(session.selection, self.ranking[place][0]))
