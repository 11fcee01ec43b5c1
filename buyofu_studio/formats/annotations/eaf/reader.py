"""Reading an ELAN document: its tiers, vocabularies and linked media."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations import Annotation, Annotations, AnnotationTier, CodeEntry, LinkedMedia
from buyofu_studio.formats.annotations.eaf import dialect
from buyofu_studio.formats.annotations.eaf.dialect import Detail
from buyofu_studio.formats.annotations.eaf.languages import in_one_language
from buyofu_studio.formats.annotations.eaf.links import locate
from buyofu_studio.formats.annotations.eaf.markup import read_xml, unescaped
from buyofu_studio.formats.annotations.eaf.preferences import entry_colours
from buyofu_studio.formats.annotations.eaf.timing import Span, spans_of
from buyofu_studio.formats.annotations.times import decimal_in
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Signature, Status, TierKind


def read_eaf(path: Path, fps: float) -> Annotations:
    reader = _Reader(path)
    tiers, codes, media = tuple(reader.tiers(fps)), tuple(reader.codes()), reader.media()
    return Annotations(tiers, codes, media, tuple(reader.warnings), reader.catalogue())


def read_vocabulary(path: Path) -> tuple[CodeEntry, ...]:
    """The entries of the vocabularies in a document, or in an external vocabulary (.ecv)."""
    return tuple(_Reader(path).codes())


class _Reader:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._root, guessed = read_xml(path)
        if self._root.tag not in ("ANNOTATION_DOCUMENT", "CV_RESOURCE"):
            raise FileError(path, tr("this is XML, but not an ELAN document"))
        in_one_language(self._root)
        self._properties = {
            each.get("NAME"): each.text or "" for each in self._root.iterfind("HEADER/PROPERTY")
        }
        self.warnings: list[str] = []
        if guessed:
            self.warnings.append(
                tr("the file is not UTF-8, so it was read as {encoding}; check its text", encoding=guessed)
            )

    def tiers(self, fps: float) -> Iterator[AnnotationTier]:
        spans, details, shown = spans_of(self._root, self._path), defaultdict[str, dict[str, str]](dict), []
        for tier in self._root.iterfind("TIER"):
            kind = tier.get("LINGUISTIC_TYPE_REF", "")
            if kind in list(Detail):
                for child in tier.iterfind("ANNOTATION/REF_ANNOTATION"):
                    details[child.get("ANNOTATION_REF", "")][kind] = self._value(child)
            else:
                shown.append((tier, kind))
        controlled = {
            each.get("LINGUISTIC_TYPE_ID")
            for each in self._root.iterfind("LINGUISTIC_TYPE[@CONTROLLED_VOCABULARY_REF]")
        }
        for tier, kind in shown:
            name, annotations = self._text(tier.get("TIER_ID")), []
            for element in tier.iterfind("ANNOTATION/*"):
                key = element.get("ANNOTATION_ID", "")
                place = tr("tier “{tier}”, annotation {id}", tier=name, id=key)
                if span := spans.get(element):
                    annotations.append(self._annotation(element, span, details[key], fps, place))
                else:
                    self.warnings.append(tr("{place}: left out, as nothing gives it a time", place=place))
            is_ours = kind.startswith((dialect.PART_TYPE, dialect.TEXT_TYPE))
            found = AnnotationTier(name, tuple(annotations), kind.split(":", 2)[2] if is_ours else "")
            if kind.startswith(dialect.TEXT_TYPE):
                yield found.as_text()
            else:
                yield replace(found, kind=TierKind.STEPS) if is_ours or kind in controlled else found

    def catalogue(self) -> dict[str, str]:
        return {
            self._text(name.removeprefix(dialect.CATALOGUE_PROPERTY)): self._text(value)
            for name, value in self._properties.items()
            if name and name.startswith(dialect.CATALOGUE_PROPERTY)
        }

    def codes(self) -> Iterator[CodeEntry]:
        chosen = entry_colours(self._path)
        for vocabulary in self._root.iterfind("CONTROLLED_VOCABULARY"):
            # Before EAF 2.8 an entry had no id, and was itself its one value.
            entries = [(entry.text, entry) for entry in vocabulary.iterfind("CV_ENTRY")]
            for entry in vocabulary.iterfind("CV_ENTRY_ML"):
                values = [value for value in entry.iterfind("CVE_VALUE") if value.text]
                entries += [(entry.get("CVE_ID"), value) for value in values[:1]]
            for key, value in entries:
                ours = {
                    field: self._text(self._properties.get(dialect.code_property(field, key)))
                    for field in dialect.CODE_FIELDS
                }
                colour = chosen.get((vocabulary.get("CV_ID"), key), ours["colour"])
                ours["colour"] = colour if re.fullmatch("#[0-9a-f]{6}", colour) else ""
                yield CodeEntry(self._text(value.text), note=self._text(value.get("DESCRIPTION")), **ours)

    def media(self) -> LinkedMedia | None:
        """The first linked file that can be found; else the first, which can be relinked."""
        linked = []
        for link in self._root.iterfind("HEADER/MEDIA_DESCRIPTOR"):
            if url := self._text(link.get("MEDIA_URL")):
                path, is_there = locate(url, self._text(link.get("RELATIVE_MEDIA_URL")), self._path)
                media = LinkedMedia(path, (decimal_in(link.get("TIME_ORIGIN", "")) or 0) / 1000)
                if is_there:
                    return media
                linked.append(media)
        if not linked:
            return None
        self.warnings.append(tr("the linked file “{name}” was not found", name=linked[0].path.name))
        return linked[0]

    def _annotation(
        self, element: Element, span: Span, details: Mapping[str, str], fps: float, place: str
    ) -> Annotation:
        if span.is_estimate:
            self.warnings.append(
                tr("{place}: not aligned, so it was given an equal share of time", place=place)
            )
        text, status = self._value(element), self._status(details, place)
        if status == Status.REJECTED:
            # A label on a rejected segment was typed in ELAN since.
            text, status = (text, Status.EDITED) if text else (details.get(Detail.REJECTED_CODE, ""), status)
        start, end = _frames(span, details.get(Detail.FRAMES, ""), fps)
        confidence = self._confidence(details, place)
        at, _, by = details.get(Detail.DECIDED, "").partition(" ")
        note = details.get(Detail.NOTE, "")
        return Annotation(start, end, text, status, confidence, note, place, Signature.read(by, at))

    def _status(self, details: Mapping[str, str], place: str) -> Status | None:
        written = details.get(Detail.STATUS, "").strip().lower()
        if written in list(Status):
            return Status(written)
        if written:
            self.warnings.append(tr('{place}: the status "{text}" is unknown', place=place, text=written))
        return None

    def _confidence(self, details: Mapping[str, str], place: str) -> float:
        written = details.get(Detail.CONFIDENCE) or "1"
        if (number := decimal_in(written)) is not None and 0 <= number <= 1:
            return number
        self.warnings.append(
            tr('{place}: the confidence "{text}" is not from 0 to 1', place=place, text=written)
        )
        return 1.0

    def _value(self, annotation: Element) -> str:
        return self._text(annotation.findtext("ANNOTATION_VALUE"))

    def _text(self, written: str | None) -> str:
        return unescaped(written or "") if dialect.ESCAPES_PROPERTY in self._properties else written or ""


def _frames(span: Span, exact: str, fps: float) -> tuple[int, int]:
    """The `exact` frames, unless the annotation has been moved since they were written."""
    if written := re.fullmatch(r"(\d{1,12})-(\d{1,12})", exact):
        start, end = int(written[1]), int(written[2])
        if (dialect.milliseconds(start, fps), dialect.milliseconds(end, fps)) == span[:2]:
            return start, end
    return dialect.frame_at(span.start, fps), dialect.frame_at(span.end, fps)
