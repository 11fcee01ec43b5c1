"""Annotations and codebooks from other programs. Reading may be slow; adding to a document is quick."""

import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations import Annotations, AnnotationTier, CodeEntry
from buyofu_studio.formats.annotations.annotation_files import read_annotation_file, read_codebook_file
from buyofu_studio.formats.annotations.codebook import write_codebook_table
from buyofu_studio.formats.annotations.label_columns import AS_NAMED, LabelColumns
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.hands.conversions import lone_hand
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.notation import WHOLE_BODY, TierKind
from buyofu_studio.notation.codes import caseless
from buyofu_studio.progress import Progress, silent
from buyofu_studio.project.commands.labels import name_from, with_annotations, with_codes, with_imported_codes
from buyofu_studio.project.commands.takes import catalogue_takes
from buyofu_studio.project.commands.tiers import add_tier
from buyofu_studio.project.document import Change, Document, Swap
from buyofu_studio.project.exchange.annotation_fitting import fitted
from buyofu_studio.project.items.media import Media, media_of, set_media

Imported = Annotations
"""Annotations that fit their take: inside it, in order, and never overlapping within a tier."""


def read_annotations(
    path: Path,
    motion: Motion,
    progress: Progress = silent,
    *,
    take_name: str = "",
    text_tiers: Collection[str] = (),
    columns: LabelColumns = AS_NAMED,
) -> Imported:
    """From ELAN, Praat, Audacity, a text table or a workbook. `warnings` lists whatever had to be changed.

    `take_name` chooses the rows of a table that is about several takes. The tiers named in `text_tiers`
    hold free text, as do those of which the file says so.
    """
    progress(0)
    found = read_annotation_file(path, motion.fps, len(motion), columns)
    warnings, tiers = list(found.warnings), []
    chosen = _of_take(path, found.tiers, take_name, warnings.append)
    for number, tier in enumerate(chosen):
        progress(0.5 + 0.5 * number / len(chosen))
        named = replace(tier, name=name_from(tier.name) or name_from(path.stem))
        if named.kind == TierKind.TEXT or caseless(named.name) in map(caseless, text_tiers):
            named = named.as_text()
        tiers += fitted(replace(named, part=_part_of(named, motion)), len(motion), warnings.append)
    if not any(tier.annotations for tier in found.tiers):
        if not found.tiers and not found.codes and not warnings:
            raise FileError(path, tr("there are no annotations in this file"))
        warnings.append(tr("there are no annotations in this file"))
    return replace(found, tiers=tuple(tiers), warnings=tuple(warnings))


def add_annotations(document: Document, take: int, imported: Imported) -> Change:
    """New tiers; the first of steps takes the place of the take's first tier if that is empty.

    Codes go by the names that people gave. Media and the catalogue only fill what the take lacks.
    """
    made, ids = with_imported_codes(document, take, imported)
    first = document.heads_of(take)[0]
    first_of_steps = next((tier for tier in imported.tiers if tier.kind != TierKind.TEXT), None)
    for tier in imported.tiers:
        is_reused = tier is first_of_steps and not document.tiers[first.id].segments
        if is_reused:
            made = made.after(Change("", heads=Swap((first,))))
        head = add_tier(made, take, tier.part, tier.name, tier.kind or TierKind.STEPS).heads.added[0]
        head = replace(head, id=first.id) if is_reused else head
        made = with_annotations(
            made.after(Change("", heads=Swap((), (head,)))), head.id, tier.annotations, ids
        )
    made = made.after(catalogue_takes(made, {take: {**imported.catalogue, **made.takes[take].catalogue}}))
    if imported.media and not media_of(document, take):
        made = made.after(set_media(made, take, Media(imported.media.path, imported.media.offset)))
    return document.change_to(made, tr("Import annotations"))


def read_codebook(path: Path, warn: Callable[[str], None] = lambda message: None) -> tuple[CodeEntry, ...]:
    """From a table of name, colour and note, or from ELAN's vocabularies (.eaf or .ecv)."""
    return read_codebook_file(path, warn)


def add_codebook(document: Document, codes: Iterable[CodeEntry]) -> Change:
    """New names become codes. A code that is there takes the colour and the note given for it."""
    return document.change_to(with_codes(document, codes, overrule=True)[0], tr("Import codebook"))


def export_codebook(document: Document, target: Path) -> None:
    write_codebook_table(target, document.codes.values())


def _of_take(
    path: Path, tiers: Sequence[AnnotationTier], name: str, warn: Callable[[str], None]
) -> Sequence[AnnotationTier]:
    takes = list(dict.fromkeys(tier.take for tier in tiers if tier.take))
    if len(takes) < 2:
        return tiers
    ours = [take for take in takes if take == name] or [take for take in takes if _stem(take) == _stem(name)]
    if len(ours) != 1:
        cause = tr(
            "the table is about several takes ({names}); give this take one of their names",
            names=", ".join(takes),
        )
        raise FileError(path, cause)
    for other in takes:
        if other not in ours:
            count = sum(len(tier.annotations) for tier in tiers if tier.take == other)
            warn(tr("rows about the take “{name}” were left out: {count}", name=other, count=count))
    return [tier for tier in tiers if tier.take in ("", *ours)]


def _stem(name: str) -> str:
    return PureWindowsPath(unicodedata.normalize("NFKC", name).casefold().removesuffix(".gz")).stem


def _part_of(tier: AnnotationTier, motion: Motion) -> str:
    """As the file says, else as the tier is named, else all that the take has."""
    if tier.part in PARTS:
        return tier.part
    name = tier.name.casefold()
    titled = (
        key for key, part in PARTS.items() if name in (key, part.title.casefold(), tr(part.title).casefold())
    )
    return next(titled, lone_hand(motion) or WHOLE_BODY)
