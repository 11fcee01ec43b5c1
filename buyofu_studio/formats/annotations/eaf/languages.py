"""A vocabulary in several languages is one set of codes, named in the language that the annotations use."""

from collections import Counter
from xml.etree.ElementTree import Element


def in_one_language(root: Element) -> None:
    """Puts each entry's value in that language first, with the others in its description.

    Annotations made in another language are given that value too.
    """
    kinds = {
        each.get("LINGUISTIC_TYPE_ID"): each.get("CONTROLLED_VOCABULARY_REF")
        for each in root.iterfind("LINGUISTIC_TYPE")
    }
    for vocabulary in root.iterfind("CONTROLLED_VOCABULARY"):
        entries = [entry for entry in vocabulary.iterfind("CV_ENTRY_ML") if len(_values(entry)) > 1]
        if not entries:
            continue
        by_text = {
            value.text: (entry, value) for entry in reversed(entries) for value in reversed(_values(entry))
        }
        by_id = {entry.get("CVE_ID"): entry for entry in entries}
        used = [
            (text, annotation.get("CVE_REF"))
            for tier in root.iterfind("TIER")
            if kinds.get(tier.get("LINGUISTIC_TYPE_REF")) == vocabulary.get("CV_ID")
            for annotation in tier.iterfind("ANNOTATION/*")
            if (text := annotation.find("ANNOTATION_VALUE")) is not None and text.text in by_text
        ]
        languages = Counter(by_text[text.text][1].get("LANG_REF") for text, _ in used)
        for entry in entries:
            first, *others = sorted(_values(entry), key=lambda value: -languages[value.get("LANG_REF")])
            notes = [
                first.get("DESCRIPTION"),
                *(each for v in others for each in (v.text, v.get("DESCRIPTION"))),
            ]
            first.set(
                "DESCRIPTION", "\n".join(note for note in dict.fromkeys(notes) if note and note != first.text)
            )
            entry[:] = [first, *others]
        for text, key in used:
            is_linked = key in by_id and text.text in [value.text for value in by_id[key]]
            text.text = (by_id[key] if is_linked else by_text[text.text][0])[0].text


def _values(entry: Element) -> list[Element]:
    return [value for value in entry.iterfind("CVE_VALUE") if value.text]
