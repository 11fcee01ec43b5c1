"""XML in and out: entities are never expanded, and any text survives."""

import re
from contextlib import suppress
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, indent, tostring

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from buyofu_studio.errors import FileError
from buyofu_studio.formats.text.encodings import decode
from buyofu_studio.formats.text.limits import ELAN_DOCUMENT
from buyofu_studio.formats.text.streams import whole_lines
from buyofu_studio.i18n import tr

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""")
# XML cannot hold most control characters, even as references, and it reads "\r" as "\n".
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-F]{4})")
_ESCAPE = re.compile(r"_x([0-9A-F]{4})_")


def read_xml(path: Path) -> tuple[Element, str | None]:
    """The root, and the name of the file's encoding if that is a guess."""
    raw = b"".join(whole_lines(path, limit=ELAN_DOCUMENT))
    text, guessed = decode(raw)
    if guessed and (declared := _DECLARED.match(raw)):
        with suppress(LookupError, ValueError):
            text, guessed = raw.decode(declared[1].decode()), None
    body = text.lstrip().rstrip("\x1a\n")
    try:
        return fromstring(body), guessed
    except DefusedXmlException as error:
        raise FileError(path, tr("the file defines XML entities, which are not expanded")) from error
    except ParseError as error:
        line = error.position[0] + text[: len(text) - len(text.lstrip())].count("\n")
        raise FileError(path, tr("the XML is damaged or cut short"), line) from error


def xml_bytes(root: Element) -> bytes:
    indent(root, "    ")
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode").encode() + b"\n"


def escaped(text: str) -> str:
    """With "_x0007_" for a character that XML cannot hold, as office documents write it."""
    return _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
