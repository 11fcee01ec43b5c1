"""A take's cycles: marked by the person, or else found by the last run."""

from collections.abc import Sequence

from buyofu_studio.i18n import tr
from buyofu_studio.notation.cycles import Cycle
from buyofu_studio.project import items
from buyofu_studio.project.document import Change, Document

_KIND = "cycles"


def cycles_of(document: Document, take: int) -> tuple[Cycle, ...]:
    fields = items.stored(document, _KIND, take) or {"turns": []}
    return tuple(Cycle(tuple(map(tuple, turns))) for turns in fields["turns"])


def has_marked_cycles(document: Document, take: int) -> bool:
    fields = items.stored(document, _KIND, take)
    return bool(fields and fields["marked"])


def set_cycles(document: Document, take: int, cycles: Sequence[Cycle], *, marked: bool) -> Change:
    """What a person has `marked`, even that there is no cycle, outlives any run."""
    fields = {"turns": [cycle.turns for cycle in cycles], "marked": marked} if cycles or marked else None
    return items.store(document, tr("Mark the cycle"), _KIND, fields, take)
