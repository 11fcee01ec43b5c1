"""ELAN 7 opens a document at any path, but leaves out its curve if the path has Japanese in it."""

from collections.abc import Iterable
from pathlib import Path

from buyofu_studio.i18n import tr


def curve_warning(target: Path, name_parts: Iterable[str] = ()) -> str:
    """Empty unless `target` is such a document. `name_parts` are those that will be added to its name."""
    if target.suffix.lower() != ".eaf" or "".join([str(target.absolute()), *name_parts]).isascii():
        return ""
    return tr(
        "ELAN may not show the curve, because the name of the file or of a folder has Japanese or other "
        "letters beyond A to Z. The annotations are not affected. For the curve, export under plain names."
    )
