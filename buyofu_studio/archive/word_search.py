"""Finding words in a project: in its catalogue, its codes, its notes and its tiers of text."""

from collections.abc import Iterator
from dataclasses import dataclass

from buyofu_studio.i18n import tr
from buyofu_studio.notation import Segment
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.notation.codes import joined
from buyofu_studio.notation.words import searched_for
from buyofu_studio.project.document import Document


@dataclass(frozen=True)
class Mention:
    kind: str  # in words
    text: str
    where: str = ""
    take: int | None = None
    code: int | None = None
    occurrence: tuple[int, Segment] | None = None


def mentions(document: Document, query: str) -> Iterator[Mention]:
    """Takes, then codes, then segments: each that has all the words."""
    if not query.strip():
        return
    fits = searched_for(query)
    for take in document.takes.values():
        if fits(take.name, *take.catalogue.values()):
            yield Mention(
                tr("Take"), joined(take.catalogue.values(), " · ") or take.name, take.stem, take=take.id
            )
    for code in document.codes.values():
        if fits(*code.texts):
            yield Mention(tr("Code"), joined(code.texts, " · "), code=code.id)
    for take in document.takes.values():
        for head in document.heads_of(take.id):
            for segment in document.tiers[head.id].segments:
                if segment.note and fits(segment.note):
                    where = f"{clock_text(segment.start / take.motion.fps, 0)}  {take.stem}"
                    kind = tr("Text") if head.is_text else tr("Note")
                    yield Mention(kind, segment.note, where, occurrence=(head.id, segment))
