"""The .pfsx file, where ELAN keeps a document's colours and which curves it shows."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations.eaf.dialect import VOCABULARY
from buyofu_studio.formats.annotations.eaf.markup import read_xml

_VOCABULARIES = ("CV.Prefs", "CV.ML.Prefs")  # before EAF 2.8, and since
_PANELS = "TimeSeriesViewer.NumberOfPanels"


def preferences_path(document: Path) -> Path:
    return document.with_suffix(".pfsx")


def entry_colours(document: Path) -> dict[tuple[str | None, str | None], str]:
    """The colours chosen in ELAN, as "#rrggbb" by the ids of the vocabulary and the entry."""
    root, colours = _saved(document), {}
    for group in _VOCABULARIES:
        for vocabulary in root.iterfind(f"prefGroup[@key='{group}']/prefGroup"):
            for entry in vocabulary:
                written = entry.findtext("pref[@key='Color']/Object", "").replace(" ", "")
                if levels := re.fullmatch(r"(\d{1,3}),(\d{1,3}),(\d{1,3})", written):
                    digits = "".join(f"{int(level):02x}" for level in levels.groups())
                    colours[vocabulary.get("key"), entry.get("key")] = f"#{digits}"
    return colours


def preferences(document: Path, colours: Mapping[str, str], track: str) -> Element:
    """What is saved for `document` already, with our entries' colours and, unless it has some, a panel."""
    root = _saved(document)
    vocabulary = _group(_group(root, _VOCABULARIES[-1]), VOCABULARY)
    vocabulary[:] = []
    for entry, colour in colours.items():
        setting = SubElement(SubElement(vocabulary, "prefGroup", key=entry), "pref", key="Color")
        levels = ",".join(map(str, bytes.fromhex(colour[1:])))
        SubElement(setting, "Object", {"class": "java.awt.Color"}).text = levels
    if root.find(f"pref[@key='{_PANELS}']") is None:
        SubElement(SubElement(root, "pref", key=_PANELS), "Int").text = "1"
        SubElement(SubElement(root, "prefList", key="TimeSeriesViewer.Panel-1"), "String").text = track
    return root


def _saved(document: Path) -> Element:
    # ELAN too opens a document whose preferences are missing or damaged.
    with suppress(FileError, OSError):
        if preferences_path(document).is_file():
            root, _ = read_xml(preferences_path(document))
            if root.tag == "preferences":
                return root
    return Element("preferences", version="1.1")


def _group(parent: Element, key: str) -> Element:
    found = parent.find(f"prefGroup[@key='{key}']")
    return SubElement(parent, "prefGroup", key=key) if found is None else found
