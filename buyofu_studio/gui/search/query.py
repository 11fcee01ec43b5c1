"""What to look for in the library."""

from dataclasses import dataclass, replace

from PySide6.QtWidgets import QWidget

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.widgets.controls import combo, fill_combo, part_combo, row
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.project import examples
from buyofu_studio.retrieval.keys.methods import SEARCH_METHODS

_MOST_EXAMPLES = 12


@dataclass(frozen=True)
class Query:
    examples: tuple[tuple[Motion, int, int], ...]
    method: str
    part: str
    right: frozenset[int] = frozenset()  # ids of hits
    wrong: frozenset[int] = frozenset()

    def marking(self, hits: set[int], *, are_right: bool) -> "Query":
        """Marking a hit the same way twice takes the mark off."""
        if are_right:
            return replace(self, right=self.right ^ hits, wrong=self.wrong - hits)
        return replace(self, right=self.right - hits, wrong=self.wrong ^ hits)


class QueryChooser(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.source, self.part, self.method = (
            combo(tr("Search with")),
            part_combo(),
            combo(tr("Search method")),
        )
        fill_combo(
            self.source,
            {"selection": tr("The selection"), "take": tr("The whole take"), "code": tr("The code")},
        )
        fill_combo(self.method, {name: tr(method.title) for name, method in SEARCH_METHODS.items()})
        self.method.setToolTip(
            "\n".join(f"{tr(method.title)}: {tr(method.summary)}" for method in SEARCH_METHODS.values())
        )
        self.setLayout(row(self.source, self.part, self.method))

    def query(self) -> Query:
        if not (found := self._examples()):
            raise BuyofuError(
                tr("Open a take and select a segment, or drag across the timeline, to search with.")
            )
        return Query(tuple(found), self.method.currentData(), self.part.currentData())

    def _examples(self) -> list[tuple[Motion, int, int]]:
        session, document, source = self._session, self._session.document, self.source.currentData()
        if source == "code":
            occurrences = examples.most_trusted(
                [at for code in session.chosen_codes[:1] for at in document.occurrences(code)]
            )
            return [
                (one.motion, one.start, one.end)
                for one in examples.as_examples(document, occurrences[:_MOST_EXAMPLES])
            ]
        frames = session.stretch if source == "selection" else (0, session.clock.frame_count)
        return [(session.take.motion, *frames)] if session.take and frames else []
