"""The number in a cell, as exporters and people write it."""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, datetime

from buyofu_studio.formats.tables.spreadsheet import plain_digits

MISSING = re.compile(r"[-–—?.]*|#?n/?a|null|none|#\w+[/0!?]*", re.IGNORECASE)
TIMECODE = re.compile(r"(\d{1,3}):([0-5]\d):([0-5]\d)[:;](\d{1,3})", re.ASCII)
_CLOCK = re.compile(r"(?:(\d{1,3}):)?(\d{1,5}):([0-5]?\d(?:[.,]\d*)?)", re.ASCII)
_DATE = re.compile(r"\d{4}[-/]\d\d[-/]\d\d[ T]\d")


def number_in(cell: str) -> float | None:
    """Also in full-width digits or with a decimal comma. NaN if the cell marks a missing value.

    A clock time gives its seconds. A timecode gives its whole seconds, and its frame as thousandths.
    """
    text = plain_digits(cell).removesuffix("°")
    if ":" in text:
        return _clock_seconds(text)
    if "," in text and "." in text:  # the earlier mark groups thousands
        text = text.replace(min(",.", key=text.index), "")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan if MISSING.fullmatch(text) else None


def count_numbers(cells: Iterable[str]) -> int:
    return sum(value is not None and not math.isnan(value) for value in map(number_in, cells))


def column_key(name: str) -> str:
    """One spelling for "start_frame", "Start Frame" and "ｓｔａｒｔ＿ｆｒａｍｅ"."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


def _clock_seconds(text: str) -> float | None:
    if parts := TIMECODE.fullmatch(text) or _CLOCK.fullmatch(text):
        values = (float(part.replace(",", ".")) for part in parts.groups("0"))
        return sum(unit * value for unit, value in zip((3600, 60, 1, 0.001), values, strict=False))
    try:
        moment = datetime.fromisoformat(text.replace("/", "-")) if _DATE.match(text) else None
    except ValueError:
        return None
    return None if moment is None else moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
