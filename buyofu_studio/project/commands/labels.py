"""Bringing labels and codes that were made elsewhere into a document, by name."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.annotations import Annotation, Annotations, CodeEntry
from buyofu_studio.notation import Code, Segment, Splice, Status
from buyofu_studio.notation.codes import LONGEST_NAME, folded, looks_automatic, new_uid, storable, tidy_name
from buyofu_studio.project.commands.foreign_codes import Adoption
from buyofu_studio.project.document import Change, Document

Label = tuple[int, int, str]


def with_labels(document: Document, tier: int, labels: Iterable[Label]) -> Document:
    """The document with these labels accepted in an empty tier. A name that is new becomes a code."""
    annotations = [Annotation(*label) for label in labels]
    document, ids = with_codes(document, map(CodeEntry, dict.fromkeys(a.text for a in annotations)))
    return with_annotations(document, tier, annotations, ids)


def with_annotations(
    document: Document, tier: int, annotations: Sequence[Annotation], ids: Mapping[str, int]
) -> Document:
    """`with_labels`, for labels that say more. `ids` has their codes by name."""
    segments = tuple(
        Segment(
            a.start, a.end, ids.get(a.text), a.status or Status.ACCEPTED, a.confidence, a.note, a.signature
        )
        for a in annotations
    )
    return document.after(Change("", {tier: Splice((), segments)}))


def with_imported_codes(
    document: Document, take: int, imported: Annotations
) -> tuple[Document, dict[str, int]]:
    """`with_codes`, for a file's vocabulary and then for the labels that are not in it.

    A table of ours does not say who gave a name, so a letter with a status counts as automatic.
    It is one of this project's only if this take has a segment of that letter on the same frames.
    """
    labels = [each for tier in imported.tiers for each in tier.annotations]
    listed = {folded(name_from(entry.name)): entry for entry in imported.codes}
    here = {
        (s.start, s.end, document.codes.name_of(s.code)): document.codes[s.code].uid
        for head in document.heads_of(take)
        for s in document.tiers[head.id].segments
        if s.code is not None
    }
    letters = {a.text: new_uid() for a in labels if a.status and looks_automatic(a.text)}
    letters |= {
        a.text: uid for a in labels if a.text in letters and (uid := here.get((a.start, a.end, a.text)))
    }
    used = (
        replace(listed.get(folded(text)) or CodeEntry(text, automatic=letters.get(text, "")), name=text)
        for text in dict.fromkeys(each.text for each in labels)
    )
    return with_codes(document, [*imported.codes, *used])


def with_codes(
    document: Document, entries: Iterable[CodeEntry], *, overrule: bool = False
) -> tuple[Document, dict[str, int]]:
    """The document with a code for each entry that has a name, and the codes' ids by the entries' names.

    A code that a person has cared for keeps its colour and its texts, unless the entries `overrule` it.
    """
    adoption, ids = Adoption(document), {}
    for entry in entries:
        if name := name_from(entry.name):
            ids[entry.name] = adoption.adopt(_code_from(entry, name), overrule=overrule)
    return adoption.document(), ids


def _code_from(entry: CodeEntry, name: str) -> Code:
    texts = note, reading, description, group = [
        storable(text) for text in (entry.note, entry.reading, entry.description, entry.group)
    ]
    uid = storable(entry.automatic) or new_uid()
    is_named = not (entry.automatic and looks_automatic(name))  # it may have been renamed in the file
    is_cared_for = is_named or any(texts)
    return Code(0, name, entry.colour, note, is_cared_for, is_named, reading, description, group, uid)


def name_from(text: str) -> str:
    """As much of any text as can be a name; empty if nothing can."""
    try:
        return tidy_name(unicodedata.normalize("NFC", text).strip()[:LONGEST_NAME])
    except BuyofuError:
        return ""
