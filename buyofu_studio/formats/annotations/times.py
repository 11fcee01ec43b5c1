"""Times and decimal numbers as people type them."""

import re

from buyofu_studio.formats.tables.spreadsheet import plain_digits

_DECIMAL = re.compile(r"[+-]?(?:\d{1,12}(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d{1,2})?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.' ’])\d{3}(?:\1\d{3}){0,2}(?!\1)[.,]\d+", re.ASCII)
_CLOCK = re.compile(r"(?:(\d{1,3}):(?=[0-5]?\d:))?(\d{1,5}):([0-5]?\d(?:[.,]\d*)?)", re.ASCII)
_WORDS = re.compile(
    r"(?:(\d{1,3}) ?(?:時間|h) ?)?(?:(\d{1,5}) ?(?:分|min|m) ?)?(?:(\d{1,9}(?:[.,]\d*)?) ?(?:秒|sec|s))?",
    re.ASCII,
)


def decimal_in(cell: str) -> float | None:
    """With a decimal point or comma. Thousands may be grouped only before decimals, as in "1,200.5"."""
    text = _plain(cell)
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    return float(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else None


def seconds_in(cell: str) -> float | None:
    """ "83.5", "1:23.5", "0:01:23,500" and "1分23.5秒" are all one time."""
    text = _plain(cell)
    if text and (parts := _CLOCK.fullmatch(text) or _WORDS.fullmatch(text)):
        hours, minutes, seconds = (float(part.replace(",", ".")) for part in parts.groups("0"))
        return 3600 * hours + 60 * minutes + seconds
    return decimal_in(cell)


def is_bare_count(cell: str) -> bool:
    """Nothing in it says whether it counts frames or seconds."""
    number = decimal_in(cell)
    return number is not None and number.is_integer()


def _plain(cell: str) -> str:
    return plain_digits(cell).strip().lower()
