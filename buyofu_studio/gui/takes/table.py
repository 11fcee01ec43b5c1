"""The project's takes as a table that can be filtered and sorted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import Qt

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.widgets.filter_box import FilterBox
from buyofu_studio.gui.widgets.tables import Column, Table
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Status
from buyofu_studio.notation.catalogue import field_title
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.notation.words import natural_order
from buyofu_studio.project.document import Document, Take


@dataclass(frozen=True)
class _Sortable:
    column: Column[Take]
    key: Callable[[Take], Any]


class TakeTable(Table[Take]):
    """A click on a title sorts by it, a second reverses that, and a third restores the project's order."""

    def __init__(self, session: Session, fields: Sequence[str] = (), name_width: str | None = None) -> None:
        self._session = session
        self._sortables = [
            _Sortable(Column(tr("Take"), _marked_name, name_width), lambda take: natural_order(take.name)),
            _Sortable(Column(tr("Reviewed"), self._progress_text, "100%"), self._progress),
            _Sortable(
                Column(tr("Length"), lambda take: clock_text(take.motion.seconds, 0), "00:00"),
                lambda take: take.motion.seconds,
            ),
            *map(_of_field, fields),
        ]
        super().__init__(tr("Takes"), [each.column for each in self._sortables], self._tip)
        self.filter = FilterBox(tr("Filter the takes"), self, self.refresh)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # an archive's names differ at their ends
        header = self.horizontalHeader()
        header.setSectionsClickable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self.refresh)

    def refresh(self) -> None:
        chosen, every = {take.id for take in self.selected}, self._session.document.takes.values()
        fits, header = self.filter.lets_through, self.horizontalHeader()
        takes = [take for take in every if fits(take.name, *take.catalogue.values())]
        if 0 <= header.sortIndicatorSection() < len(self._sortables):
            is_reversed = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            takes.sort(key=self._sortables[header.sortIndicatorSection()].key, reverse=is_reversed)
        self.when_empty = (
            tr("No take has these words.") if every else tr("Drop motion files anywhere in the window.")
        )
        self.show_rows(takes)
        self.show_takes(chosen)

    def show_takes(self, ids: set[int]) -> None:
        self.show_selection(number for number, take in enumerate(self.rows) if take.id in ids)

    def _progress(self, take: Take) -> float:
        reviewed, total = review_progress(self._session.document, take.id)
        return reviewed / total if total else -1

    def _progress_text(self, take: Take) -> str:
        reviewed, total = review_progress(self._session.document, take.id)
        return "" if not total else "✓" if reviewed == total else f"{100 * reviewed // total}%"

    def _tip(self, take: Take) -> str:
        reviewed, total = review_progress(self._session.document, take.id)
        progress = tr("Reviewed: {reviewed} of {total} segments", reviewed=reviewed, total=total)
        derived = [tr("Made in the studio, so it is not counted or learnt from.")] * take.is_derived
        return "\n".join([take.name, *take.catalogue.lines(), progress, *derived, *take.motion.warnings])


def review_progress(document: Document, take: int) -> tuple[int, int]:
    """How many segments of its tiers of steps are reviewed, and how many there are."""
    tallies = (document.tallies[head.id] for head in document.heads_of(take) if not head.is_text)
    counts = [(status != Status.PROPOSED, count) for tally in tallies for (_, status), count in tally.items()]
    return sum(count for is_reviewed, count in counts if is_reviewed), sum(count for _, count in counts)


def _marked_name(take: Take) -> str:
    return "⚠ " * bool(take.motion.warnings) + "◇ " * take.is_derived + take.name


def _of_field(key: str) -> _Sortable:
    def text(take: Take) -> str:
        return take.catalogue.get(key, "").replace("\n", " ")

    return _Sortable(
        Column(field_title(key), text, "0" * 11), lambda take: (not text(take), natural_order(text(take)))
    )
