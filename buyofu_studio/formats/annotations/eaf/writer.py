"""Writing an ELAN document with its side files."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from itertools import count
from pathlib import Path
from uuid import NAMESPACE_OID, uuid5
from xml.etree.ElementTree import Element, SubElement

from buyofu_studio.formats.annotations import Annotation, Annotations, AnnotationTier, LinkedMedia
from buyofu_studio.formats.annotations.eaf import dialect
from buyofu_studio.formats.annotations.eaf.dialect import Detail
from buyofu_studio.formats.annotations.eaf.links import media_type, relative_url_of, url_of
from buyofu_studio.formats.annotations.eaf.markup import escaped, xml_bytes
from buyofu_studio.formats.annotations.eaf.preferences import preferences, preferences_path
from buyofu_studio.formats.annotations.eaf.time_series import TimeSeries
from buyofu_studio.formats.output import whole_files
from buyofu_studio.notation import Status, TierKind

_SCHEMA = {
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:noNamespaceSchemaLocation": "http://www.mpi.nl/tools/elan/EAFv3.0.xsd",
}
_LANGUAGE = "und"  # ISO 639's "undetermined"
_ONE_TO_ONE = "Symbolic_Association"


def write_eaf(target: Path, content: Annotations, fps: float, curve: TimeSeries) -> None:
    """No file is replaced until all four are written. Every annotation's text is one of the codes."""
    date = datetime.now().astimezone().isoformat(timespec="seconds")
    samples, configuration = (target.with_name(target.stem + end) for end in ("_curve.csv", "_tsconf.xml"))
    colours = {_entry_id(code.name): code.colour for code in content.codes}
    root = Element("ANNOTATION_DOCUMENT", _SCHEMA, AUTHOR="", DATE=date, FORMAT="3.0", VERSION="3.0")
    header = _header(target, content.media, {samples: "text/plain", configuration: "text/xml"})
    root.append(header)
    properties = {
        "lastUsedAnnotationId": str(_add_tiers(root, content.tiers, fps)),
        dialect.ESCAPES_PROPERTY: "_xHHHH_",
        **{
            dialect.code_property(field, _entry_id(code.name)): escaped(value)
            for code in content.codes
            for field in dialect.CODE_FIELDS
            if (value := getattr(code, field))
        },
        **{
            dialect.CATALOGUE_PROPERTY + escaped(key): escaped(text)
            for key, text in content.catalogue.items()
        },
    }
    for name, value in properties.items():
        SubElement(header, "PROPERTY", NAME=name).text = value
    _add_definitions(root, content)
    files = {
        target: xml_bytes(root),
        samples: curve.samples(),
        configuration: xml_bytes(curve.configuration(url_of(samples), date)),
        preferences_path(target): xml_bytes(preferences(target, colours, curve.name)),
    }
    with whole_files(*files) as scratches:
        for scratch, data in zip(scratches, files.values(), strict=True):
            scratch.write_bytes(data)


def _header(target: Path, media: LinkedMedia | None, side_files: Mapping[Path, str]) -> Element:
    header = Element("HEADER", MEDIA_FILE="", TIME_UNITS="milliseconds")
    if media:
        link = {
            "MEDIA_URL": url_of(media.path),
            "RELATIVE_MEDIA_URL": relative_url_of(media.path, target),
            "MIME_TYPE": media_type(media.path),
            "TIME_ORIGIN": str(round(1000 * media.offset)),
        }
        SubElement(header, "MEDIA_DESCRIPTOR", link)
    for path, kind in side_files.items():
        link = {"LINK_URL": url_of(path), "RELATIVE_LINK_URL": relative_url_of(path, target)}
        SubElement(header, "LINKED_FILE_DESCRIPTOR", link, MIME_TYPE=kind)
    return header


def _add_tiers(root: Element, tiers: tuple[AnnotationTier, ...], fps: float) -> int:
    """Returns how many annotations that took."""
    order, ids = SubElement(root, "TIME_ORDER"), (f"a{number}" for number in count(1))
    names, moments = {tier.name for tier in tiers}, []
    for tier in tiers:
        parent = SubElement(root, "TIER", TIER_ID=escaped(tier.name), LINGUISTIC_TYPE_REF=_type_of(tier))
        details: dict[Detail, dict[str, str]] = {}
        for each in tier.annotations:
            text = "" if each.status == Status.REJECTED else each.text
            is_shown_text = tier.kind == TierKind.TEXT and each.status != Status.REJECTED
            value = each.note if is_shown_text else text
            element = _add_annotation(parent, "ALIGNABLE_ANNOTATION", next(ids), value)
            if text:
                element.set("CVE_REF", _entry_id(text))
            moments += [(each.start, element, "TIME_SLOT_REF1"), (each.end, element, "TIME_SLOT_REF2")]
            for detail, value in _details(replace(each, note="") if is_shown_text else each, fps):
                details.setdefault(detail, {})[element.attrib["ANNOTATION_ID"]] = value
        for detail, values in details.items():
            name = f"{tier.name} / {detail.partition(':')[2]}"
            while name in names:
                name += "′"
            names.add(name)
            links = {"LINGUISTIC_TYPE_REF": detail.value, "PARENT_REF": escaped(tier.name)}
            child = SubElement(root, "TIER", links, TIER_ID=escaped(name))
            for about, value in values.items():
                _add_annotation(child, "REF_ANNOTATION", next(ids), value).set("ANNOTATION_REF", about)
    # Each end has a slot of its own: in ELAN, annotations that share one move together.
    for number, (frame, element, end) in enumerate(sorted(moments, key=lambda moment: moment[0]), 1):
        time = dialect.milliseconds(frame, fps)
        SubElement(order, "TIME_SLOT", TIME_SLOT_ID=f"ts{number}", TIME_VALUE=str(time))
        element.set(end, f"ts{number}")
    return len(root.findall("TIER/ANNOTATION"))


def _details(annotation: Annotation, fps: float) -> Iterator[tuple[Detail, str]]:
    if annotation.status:
        yield Detail.STATUS, annotation.status.value
    if annotation.confidence != 1:
        yield Detail.CONFIDENCE, repr(float(annotation.confidence))
    if annotation.note:
        yield Detail.NOTE, annotation.note
    if annotation.status == Status.REJECTED and annotation.text:
        yield Detail.REJECTED_CODE, annotation.text
    if any(annotation.signature):
        yield Detail.DECIDED, f"{annotation.signature.at or '?'} {annotation.signature.by}".strip()
    frames = annotation.start, annotation.end
    if any(dialect.frame_at(dialect.milliseconds(frame, fps), fps) != frame for frame in frames):
        yield Detail.FRAMES, f"{annotation.start}-{annotation.end}"


def _add_annotation(tier: Element, tag: str, key: str, text: str) -> Element:
    element = SubElement(SubElement(tier, "ANNOTATION"), tag, ANNOTATION_ID=key)
    SubElement(element, "ANNOTATION_VALUE").text = escaped(text)
    return element


def _add_definitions(root: Element, content: Annotations) -> None:
    for kind in dict.fromkeys(map(_type_of, content.tiers)):
        rules = {"TIME_ALIGNABLE": "true"}
        if kind.startswith(dialect.PART_TYPE):
            rules["CONTROLLED_VOCABULARY_REF"] = dialect.VOCABULARY
        SubElement(root, "LINGUISTIC_TYPE", rules, LINGUISTIC_TYPE_ID=kind, GRAPHIC_REFERENCES="false")
    for detail in Detail:
        rules = {"TIME_ALIGNABLE": "false", "CONSTRAINTS": _ONE_TO_ONE}
        SubElement(
            root, "LINGUISTIC_TYPE", rules, LINGUISTIC_TYPE_ID=detail.value, GRAPHIC_REFERENCES="false"
        )
    SubElement(root, "LANGUAGE", LANG_ID=_LANGUAGE, LANG_LABEL="undetermined (und)")
    SubElement(root, "CONSTRAINT", STEREOTYPE=_ONE_TO_ONE, DESCRIPTION="One for each parent annotation")
    vocabulary = SubElement(root, "CONTROLLED_VOCABULARY", CV_ID=dialect.VOCABULARY)
    SubElement(vocabulary, "DESCRIPTION", LANG_REF=_LANGUAGE)
    for code in content.codes:
        entry = SubElement(vocabulary, "CV_ENTRY_ML", CVE_ID=_entry_id(code.name))
        value = SubElement(entry, "CVE_VALUE", LANG_REF=_LANGUAGE, DESCRIPTION=escaped(code.note))
        value.text = escaped(code.name)


def _type_of(tier: AnnotationTier) -> str:
    return (dialect.TEXT_TYPE if tier.kind == TierKind.TEXT else dialect.PART_TYPE) + tier.part


def _entry_id(name: str) -> str:
    """The same in every export, so that ELAN can match the vocabularies of several takes."""
    return f"cveid_{uuid5(NAMESPACE_OID, name)}"
