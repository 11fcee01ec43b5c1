"""Writing CSV that a spreadsheet opens as it was meant, and reading its cells back."""

import csv
import io
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

from buyofu_studio.formats.output import written_bytes

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠", "\t", "\r")


def as_text(cell: str) -> str:
    """A user's text, behind an apostrophe where a spreadsheet would otherwise run it as a formula.

    Text that itself begins with apostrophes before such a sign gains one more, so that it can be read back.
    """
    return f"'{cell}" if cell.lstrip("' ").startswith(_FORMULA_STARTS) else cell


def as_typed(cell: str) -> str:
    """Undoes `as_text`."""
    return cell[1:] if as_text(cell[1:]) == cell else cell


def plain_digits(cell: str) -> str:
    """A number's text without full-width forms, a typeset minus or a guarding apostrophe."""
    return unicodedata.normalize("NFKC", cell).replace("−", "-").removeprefix("'")


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """UTF-8 with a byte-order mark, without which Excel garbles Japanese."""
    with written_bytes(path) as file:
        text = io.TextIOWrapper(file, "utf-8-sig", errors="replace", newline="")
        writer = csv.writer(text)
        writer.writerow([as_text(name) for name in header])
        writer.writerows(rows)
        text.detach()
