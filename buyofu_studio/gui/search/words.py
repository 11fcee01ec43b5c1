"""One box that finds takes, codes, notes and text."""

from itertools import islice

from buyofu_studio.archive.word_search import Mention, mentions
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.widgets.controls import column, label
from buyofu_studio.gui.widgets.filter_box import FilterBox
from buyofu_studio.gui.widgets.lazy_panel import LazyPanel
from buyofu_studio.gui.widgets.tables import Column, Table
from buyofu_studio.i18n import tr

_MOST_SHOWN = 1000


class WordPanel(LazyPanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session.changed, session.project_changed)
        self._session = session
        columns = [
            Column[Mention](tr("Kind"), lambda found: found.kind, max(tr("Text"), tr("Code"), key=len)),
            Column[Mention](tr("Words"), lambda found: found.text.replace("\n", " ")),
            Column[Mention](tr("Where"), lambda found: found.where, "0" * 15),
        ]
        self.table = Table(tr("Results"), columns, lambda found: f"{found.text}\n{found.where}".strip())
        self.table.picked.connect(self._go_to_selected)
        self.box = FilterBox(tr("Find takes, codes, notes and text"), self.table, self.outdate)
        self.box.returnPressed.connect(self._go_to_next)
        self._count = label(role="faint")
        self.setLayout(column(self.box, self.table, self._count))

    def ask(self) -> None:
        self.box.setFocus()
        self.box.selectAll()

    def refresh(self) -> None:
        query = self.box.text().strip()
        found = list(islice(mentions(self._session.document, query), _MOST_SHOWN + 1))
        self.table.when_empty = (
            tr("Nothing was found.")
            if query
            else tr("Type a dance, a performer, a code's reading or a line of a song.")
        )
        self.table.show_rows(found[:_MOST_SHOWN])
        self._count.setText(
            tr("Only the first {count} are shown.", count=_MOST_SHOWN) * (len(found) > _MOST_SHOWN)
        )

    def _go_to_next(self) -> None:
        self.refresh()
        if rows := self.table.rows:
            here = self.table.currentIndex().row() if self.table.selected else -1
            self.table.show_selection([(here + 1) % len(rows)])
            self._go_to_selected()

    def _go_to_selected(self) -> None:
        session, document = self._session, self._session.document
        for found in self.table.selected[:1]:
            if found.take is not None and found.take in document.takes:
                session.visit(found.take)
            elif found.code is not None and found.code in document.codes:
                session.show_code(found.code)
                session.choose_codes([found.code])
            elif found.occurrence and (tier := document.tiers.get(found.occurrence[0])):
                segment = found.occurrence[1]
                session.go_to(tier.overlapping(segment.start, segment.end), found.occurrence[0])
