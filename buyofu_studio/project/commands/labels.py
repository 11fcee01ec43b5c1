"""Bringing labels and codes that were made elsewhere into a document, by name."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.annotations import Annotation, CodeEntry
from buyofu_studio.notation import Segment, Splice, Status
from buyofu_studio.notation.codes import LONGEST_NAME, folded, storable, tidy_name
from buyofu_studio.project.document import Change, Document, Swap

Label = tuple[int, int, str]


def with_labels(document: Document, tier: int, labels: Iterable[Label]) -> Document:
    """The document with these labels accepted in an empty tier. A name that is new becomes a code."""
    return with_annotations(document, tier, [Annotation(*label) for label in labels])


def with_annotations(document: Document, tier: int, annotations: Sequence[Annotation]) -> Document:
    """`with_labels`, for labels that may have a status, a confidence and a note."""
    texts = dict.fromkeys(each.text for each in annotations)
    document, ids = with_codes(document, map(CodeEntry, texts))
    segments = tuple(
        Segment(a.start, a.end, ids.get(a.text), a.status or Status.ACCEPTED, a.confidence, a.note)
        for a in annotations
    )
    return document.after(Change("", {tier: Splice((), segments)}))


def with_codes(
    document: Document, entries: Iterable[CodeEntry], *, overrule: bool = False
) -> tuple[Document, dict[str, int]]:
    """The document with a code for each entry that has a name, and the codes' ids by the entries' names.

    A code that a person has cared for keeps its colour and its note, unless the entries `overrule` it.
    """
    codes = {folded(code.name): code for code in document.codes.values()}
    fresh, ids = document.codes.fresh_codes(), {}
    for entry in entries:
        if not (name := name_from(entry.name)):
            continue
        code = codes.get(folded(name)) or replace(next(fresh), name=name)
        colour, note = entry.colour, storable(entry.note)
        if code.curated and not overrule:
            colour, note = code.colour, code.note or note
        codes[folded(name)] = replace(
            code, colour=colour or code.colour, note=note or code.note, curated=True, is_named=True
        )
        ids[entry.name] = code.id
    changed = tuple(code for code in codes.values() if code != document.codes.get(code.id))
    old = tuple(document.codes[code.id] for code in changed if code.id in document.codes)
    return document.after(Change("", codes=Swap(old, changed))), ids


def name_from(text: str) -> str:
    """As much of any text as can be a name; empty if nothing can."""
    try:
        return tidy_name(unicodedata.normalize("NFC", text).strip()[:LONGEST_NAME])
    except BuyofuError:
        return ""
