"""Bringing labels that were made elsewhere into a tier."""

from collections.abc import Iterable
from dataclasses import replace

from buyofu_studio.notation import Segment, Splice, Status
from buyofu_studio.notation.codes import LONGEST_NAME, tidy_name
from buyofu_studio.project.document import Change, Document, Swap

Label = tuple[int, int, str]


def with_labels(document: Document, tier: int, labels: Iterable[Label]) -> Document:
    """The document with these labels accepted in an empty tier. A name that is new becomes a code."""
    ids: dict[str, int | None] = {}
    segments = []
    for start, end, text in labels:
        if text not in ids:
            document, ids[text] = _with_code(document, text)
        segments.append(Segment(start, end, ids[text], Status.ACCEPTED))
    return document.after(Change("", {tier: Splice((), tuple(segments))}))


def _with_code(document: Document, text: str) -> tuple[Document, int | None]:
    if not text.strip():
        return document, None
    name = tidy_name(text.strip()[:LONGEST_NAME])
    if code := document.codes.named(name):
        return document, code.id
    code = replace(next(document.codes.fresh_codes()), name=name, curated=True)
    return document.after(Change("", codes=Swap((), (code,)))), code.id
