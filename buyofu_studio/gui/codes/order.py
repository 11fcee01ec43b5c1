"""The structure of the dance: what follows what, and how often and how long each code is danced."""

from statistics import mean

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy

from buyofu_studio.gui.codes.transition_graph import TransitionGraph
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.widgets.controls import column, label, named
from buyofu_studio.gui.widgets.lazy_panel import LazyPanel
from buyofu_studio.gui.widgets.tables import Column, Table
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code, statistics
from buyofu_studio.notation.cycles import short_score
from buyofu_studio.project.examples import evidence
from buyofu_studio.project.items.cycles import cycles_of

Row = tuple[Code, list[float]]
_LONGEST_SCORE = 160  # characters


class OrderPanel(LazyPanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session.changed, session.tier_changed)
        self._session = session
        self.graph = TransitionGraph()
        self.graph.picked.connect(session.show_code)
        columns = [
            Column[Row](tr("Code"), lambda row: row[0].name, colour=lambda row: row[0].colour),
            Column[Row](tr("Uses"), lambda row: f"×{len(row[1])}", "×000"),
            Column[Row](
                tr("Mean"),
                lambda row: tr("{seconds:.1f} s", seconds=mean(row[1])),
                tr("{seconds:.1f} s", seconds=10),
            ),
            Column[Row](tr("Range"), lambda row: f"{min(row[1]):.1f}–{max(row[1]):.1f}", "0.0–00.0"),
            Column[Row](tr("Total"), lambda row: tr("{seconds:.0f} s", seconds=sum(row[1])), "000 s"),
        ]
        self.table = Table(tr("Counts and durations"), columns, lambda row: row[0].name)
        self.table.picked.connect(self._pick)
        session.selection_changed.connect(self._focus)
        self.score = named(label(wraps=True), tr("Short score"))
        self.score.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.score.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = column(self.score, self.graph, self.table)
        layout.setStretch(1, 3)
        layout.setStretch(2, 2)
        self.setLayout(layout)

    def _pick(self) -> None:
        for code, _ in self.table.selected[:1]:
            self._session.show_code(code.id)

    def refresh(self) -> None:
        document = self._session.document
        heads = evidence(document, self._session.part)
        seconds = statistics.durations(
            (document.tiers[h.id], document.takes[h.take].motion.fps) for h in heads
        )
        rows = [(document.codes[code], listed) for code, listed in seconds.items()]
        commonest = sorted(rows, key=lambda row: -len(row[1]))
        self.table.show_rows(commonest)
        follows = statistics.transitions(document.tiers[head.id] for head in heads)
        self.graph.show_graph([code for code, _ in rows], follows)
        self._focus()
        take = self._session.take
        score = short_score(self._session.tier, cycles_of(document, take.id), document.codes) if take else ""
        self.score.setText(score[:_LONGEST_SCORE] + "…" * (len(score) > _LONGEST_SCORE))

    def _focus(self) -> None:
        self.graph.focus_on(next(iter(self._session.chosen_codes), None))
