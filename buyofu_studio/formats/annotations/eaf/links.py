"""Links from a document to its media and side files."""

import mimetypes
import os
import re
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from buyofu_studio.formats.annotations.eaf.markup import escaped

_ELAN_TYPES = {".wav": "audio/x-wav", ".mp4": "video/mp4", ".mpg": "video/mpeg", ".mov": "video/quicktime"}


def url_of(path: Path) -> str:
    """As ELAN writes one: without percent escapes."""
    place = path.absolute().as_posix()
    return escaped(f"file:{place}" if place.startswith("//") else f"file:///{place.lstrip('/')}")


def relative_url_of(path: Path, document: Path) -> str:
    try:
        relative = Path(os.path.relpath(path, document.parent)).as_posix()
    except ValueError:  # on another drive
        relative = path.name
    return escaped(relative if relative.startswith("../") else f"./{relative}")


def media_type(path: Path) -> str:
    kind = (mimetypes.guess_type(path.name)[0] or "").partition("/")[0]
    return _ELAN_TYPES.get(path.suffix.lower(), f"{kind}/*" if kind in ("audio", "video") else "unknown")


def locate(url: str, relative_url: str, document: Path) -> tuple[Path, bool]:
    """Where a linked file is, and whether it is there. Nothing on another machine is looked for."""
    plain = re.sub(r"^file:(?://(?:localhost)?(?=/))?(?:/(?=[A-Za-z]:))?", "", url.replace("\\", "/"))
    relative = re.sub(r"^file:/*", "", relative_url.replace("\\", "/"))
    name, folder = plain.rpartition("/")[2], document.absolute().parent
    spellings = [each for place in (relative, plain, name) for each in (place, unquote(place)) if each]
    local = [each for each in spellings if not re.match(r"[/\\]{2}|\w{2,}:", each)]
    for spelling in local:
        with suppress(OSError):
            if (path := Path(os.path.normpath(folder / spelling))).is_file():
                return path, True
    return Path(os.path.normpath(folder / (plain if plain in local else name))), False
