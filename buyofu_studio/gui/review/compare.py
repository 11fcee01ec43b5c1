"""Two tiers of the take, set against each other."""

from PySide6.QtWidgets import QComboBox, QDoubleSpinBox

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, combo, fill_combo, label, named, row
from buyofu_studio.gui.widgets.lazy_panel import LazyPanel
from buyofu_studio.gui.widgets.tables import Column, Table
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code
from buyofu_studio.notation.agreement import Clash, LoneBoundary, compare
from buyofu_studio.notation.clock_text import clock_text

Difference = Clash | LoneBoundary
Share = tuple[Code, float]


class ComparePanel(LazyPanel):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session.changed, session.take_changed)
        self._session = session
        self.first, self.second = (
            combo(tr("First tier"), self.outdate),
            combo(tr("Second tier"), self.outdate),
        )
        self._tolerance = named(
            QDoubleSpinBox(minimum=0, maximum=5, singleStep=0.05, value=0.25, suffix=tr(" s")),
            tr("Tolerance"),
        )
        self._tolerance.valueChanged.connect(self.outdate)
        self.summary = label(wraps=True)
        share_columns = [
            Column[Share](tr("Code"), lambda share: share[0].name, colour=lambda share: share[0].colour),
            Column[Share](tr("Agreement"), lambda share: f"{share[1]:.0%}", "100%"),
        ]
        self.by_code = Table(tr("Agreement by code"), share_columns, lambda share: share[0].name)
        difference_columns = [
            Column[Difference](
                tr("Time"), lambda at: clock_text(_start_of(at) / session.clock.fps, 1), "00:00.0"
            ),
            Column[Difference](tr("Disagreement"), self._describe),
        ]
        self.differences = Table(tr("Disagreements"), difference_columns, self._describe)
        self.differences.picked.connect(self._go_to_difference)
        sources = (
            button(tr("Add a tier…"), actions["add_tier"].trigger),
            button(tr("From another project…"), actions["import_tiers"].trigger),
        )
        self.setLayout(
            column(
                row(self.first, self.second),
                row(label(tr("Boundaries agree within")), self._tolerance, STRETCH),
                *(self.summary, self.by_code, self.differences, row(*sources, STRETCH)),
                spacing=6,
            )
        )

    def refresh(self) -> None:
        session, document = self._session, self._session.document
        heads = document.heads_of(session.take.id) if session.take else []
        names = {head.id: head.title for head in heads if not head.is_text}
        fill_combo(self.first, names)
        fill_combo(
            self.second, {tier: name for tier, name in names.items() if tier != self.first.currentData()}
        )
        if len(names) < 2:
            self.summary.setText(
                tr("Comparing needs a second tier: add one for a colleague or for the studio's own proposal.")
            )
            self.by_code.show_rows([])
            self.differences.show_rows([])
            return
        tiers = document.tiers[self.first.currentData()], document.tiers[self.second.currentData()]
        found = compare(*tiers, self._tolerance.value() * session.clock.fps)
        self.summary.setText(
            tr(
                "Boundaries agree {boundaries:.0%}, and codes {labels:.0%}.",
                boundaries=found.boundaries,
                labels=found.labels,
            )
        )
        self.by_code.show_rows(
            sorted(((document.codes[c], share) for c, share in found.by_code.items()), key=lambda row: row[1])
        )
        self.differences.show_rows(sorted([*found.lone_boundaries, *found.clashes], key=_start_of))

    def _describe(self, difference: Difference) -> str:
        if isinstance(difference, LoneBoundary):
            return tr("Boundary only in {tier}", tier=self._holder(difference).currentText())
        codes = self._session.document.codes
        return "  ↔  ".join(
            codes[code].name if code is not None and code in codes else tr("no code")
            for code in (difference.first, difference.second)
        )

    def _holder(self, boundary: LoneBoundary) -> QComboBox:
        return self.first if boundary.is_in_first else self.second

    def _go_to_difference(self) -> None:
        session = self._session
        for difference in self.differences.selected[:1]:
            holder = self._holder(difference) if isinstance(difference, LoneBoundary) else self.first
            session.select([], holder.currentData())
            session.select(session.tier.overlapping(_start_of(difference), _start_of(difference) + 1))
            session.preview(_start_of(difference))
            session.mark((difference.start, difference.end) if isinstance(difference, Clash) else None)


def _start_of(difference: Difference) -> int:
    return difference.frame if isinstance(difference, LoneBoundary) else difference.start
