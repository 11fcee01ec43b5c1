"""Tables of labels whose header does not say enough, read by the places of their columns."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations.label_columns import Column, LabelColumns, TimeUnit
from buyofu_studio.formats.annotations.label_headings import ENDINGS, LABEL_COLUMNS, TIME_PAIRS, TOTALS
from buyofu_studio.formats.annotations.times import seconds_in
from buyofu_studio.formats.tables.cells import TIMECODE, column_key
from buyofu_studio.formats.tables.header import cells_of
from buyofu_studio.formats.tables.rows import (
    DELIMITERS,
    MOST_TITLE_ROWS,
    Row,
    guess_warning,
    records,
    table_text,
)
from buyofu_studio.formats.tables.spreadsheet import plain_digits
from buyofu_studio.formats.tables.workbook import Record, is_workbook, read_sheets
from buyofu_studio.formats.text.limits import LABELS
from buyofu_studio.formats.text.streams import whole_lines
from buyofu_studio.i18n import tr

_ELAN_START = re.compile(r"begintime(hhmmss|ssmsec|msec|pal|ntsc).*")
_ELAN_OWN = re.compile(
    r"(begintime|endtime|duration)(hhmmss|ssmsec|msec|pal|ntsc).*|file(path)?|ファイル(パス)?|"
)
_KEPT = ("tier", "note", "take", "confidence")  # known by their titles, whatever else is said
_PREVIEW = 8, 40  # rows and columns


class Grid:
    def __init__(self, path: Path, warn: Callable[[str], None]) -> None:
        self.path = path
        found = (
            max(read_sheets(path).values(), key=len, default=[])
            if is_workbook(path)
            else _records(path, warn)
        )
        found = [
            (line, cells) for line, cells in found if any(cells) and not cells[0].startswith(("# ", "#file:"))
        ]
        first = next(
            (at for at, (_, cells) in enumerate(found[:MOST_TITLE_ROWS]) if _count_times(cells) > 1), 0
        )
        self.body = found[first:]
        if len(self.body) > 1 and column_key(self.body[-1][1][0]) in TOTALS:
            warn(tr("line {line}: left out, as it is a row of totals", line=self.body.pop()[0]))
        self.width = max((len(cells) for _, cells in self.body[:MOST_TITLE_ROWS]), default=0)
        above = found[first - 1][1] if first else []
        self.titles = above if sum(map(bool, above)) > 1 else []

    @property
    def preview(self) -> list[list[str]]:
        rows = [self.titles] * bool(self.titles) + [cells for _, cells in self.body[: _PREVIEW[0]]]
        return [[_cell(cells, at) for at in range(min(self.width, _PREVIEW[1]))] for cells in rows]

    @cached_property
    def _named(self) -> dict[str, int]:
        return {
            name: at for at, name in reversed(list(enumerate(LABEL_COLUMNS.named_in(self.titles)))) if name
        }

    def _column(self, at: int) -> list[str]:
        return [cell for _, cells in self.body[:MOST_TITLE_ROWS] if (cell := _cell(cells, at))]

    @cached_property
    def _timed(self) -> list[int]:
        return [
            at
            for at in range(self.width)
            if (cells := self._column(at)) and 2 * _count_times(cells) > len(cells)
        ]

    def guess(self) -> LabelColumns:
        """By the titles that are known, and otherwise by what the columns hold."""
        named, timed = self._named, self._timed
        pair = next((pair for pair in TIME_PAIRS if set(pair) <= named.keys()), None)
        counting = [str(number + 1) for number in range(len(self.body[:MOST_TITLE_ROWS]))]
        times = timed[1:] if len(timed) > 2 and self._column(timed[0]) == counting else timed
        start, end = [named[name] for name in pair] if pair else [*times, None, None][:2]
        worded = [at for at in range(self.width) if self._column(at) and at not in (*timed, *named.values())]
        labels = (named["code"],) if "code" in named else tuple(worded[:1])
        found = LabelColumns(
            start=start, end=end, labels=labels, tier=named.get("tier"), note=named.get("note")
        )
        return replace(found, end=None, duration=end) if pair and pair[1].startswith("duration") else found

    def as_from_elan(self) -> LabelColumns | None:
        """Its text export has either a column for each tier, or no header and the tier's name first."""
        keys = list(map(column_key, self.titles))
        if any(map(_ELAN_START.fullmatch, keys)):
            tiers = tuple(at for at, key in enumerate(keys) if not _ELAN_OWN.fullmatch(key))
            return replace(self.guess(), labels=tiers, tier=None, note=None) if tiers else None
        first = next((at for at in (1, 2) if at in self._timed), None)
        if self.titles or first is None or 0 in self._timed:
            return None
        return next(self._elan_readings(first), None)

    def _elan_readings(self, first: int) -> Iterator[LabelColumns]:
        """The begin, the end and perhaps the duration each come in the same few spellings; then the text."""
        cells = list(
            map(plain_digits, max((row for _, row in self.body[:MOST_TITLE_ROWS]), key=_count_times))
        )
        for count, groups in ((count, groups) for count in (4, 3, 2, 1) for groups in (3, 2)):
            label = first + count * groups
            if label >= self.width or not set(range(first, label)) <= set(self._timed):
                continue
            forms = [
                _cell(cells, at).count(":") + 0.5 * ("." in _cell(cells, at)) for at in range(first, label)
            ]
            if forms != forms[:count] * groups or len(set(forms)) < count:
                continue
            best = min(range(count), key=lambda at: (forms[at] == 3, forms[at] == 0))  # timecode is coarse
            start, end, *rest = (
                seconds_in(_cell(cells, at)) or 0 for at in range(first + best, label, count)
            )
            if not rest or forms[best] == 3 or abs(end - start - rest[0]) < 0.005:
                is_counted = forms[best] == 0 and (first == 2 or groups == 3)
                unit = TimeUnit.MILLISECONDS if is_counted else None
                yield LabelColumns(
                    start=first + best, end=first + best + count, labels=(label,), tier=0, unit=unit
                )

    def rows(self, said: LabelColumns) -> list[Row]:
        """Under our own names for the columns, with a row for each label."""
        guess = self.guess()
        is_timed = said.end is not None or said.duration is not None
        wanted = {
            "start": guess.start if said.start is None else said.start,
            "end": said.end if is_timed else guess.end,
            "duration": said.duration if is_timed else guess.duration,
            "tier": said.tier,
            "note": said.note,
        }
        places = {name: self._place(column) for name, column in wanted.items() if column is not None}
        if "start" not in places or not {"end", "duration"} & places.keys():
            raise FileError(self.path, tr("say which column is the start, and which the end or the duration"))
        labels = [self._place(column) for column in said.labels or guess.labels]
        taken = {*places.values(), *labels}
        places = {name + self._ending(name, at): at for name, at in places.items()}
        others = {name: at for name, at in self._named.items() if at not in taken and name in _KEPT}
        places, rows = others | places, []
        for line, cells in self.body:
            if cells == self.titles:
                continue
            common = {name: _cell(cells, at) for name, at in places.items()}
            for at in labels:
                title = _cell(self.titles, at)
                is_tier = len(labels) > 1 or (
                    "tier" not in places and LABEL_COLUMNS.named_in([title]) != ["code"]
                )
                tier = {"tier": title or (str(at + 1) if len(labels) > 1 else "")} if is_tier else {}
                if _cell(cells, at) or len(labels) == 1:
                    rows.append(Row(self.path, line, common | tier | {"code": _cell(cells, at)}))
            if not labels:
                rows.append(Row(self.path, line, common))
        return rows

    def _ending(self, name: str, at: int) -> str:
        """The unit that the column's own title gives."""
        known = LABEL_COLUMNS.named_in([_cell(self.titles, at)])[0] or ""
        ending = "".join(known.partition("_")[1:])
        return ending if name not in _KEPT and ending in ENDINGS else ""

    def _place(self, column: Column) -> int:
        keys = list(map(column_key, self.titles))
        if isinstance(column, int):
            return column
        if column_key(column) and column_key(column) in keys:
            return keys.index(column_key(column))
        if column in (numbers := [str(at + 1) for at in range(self.width)]):
            return numbers.index(column)
        listed = ", ".join(
            f"{at + 1} {_cell(self.titles, at)}".strip() for at in range(min(self.width, _PREVIEW[1]))
        )
        raise FileError(
            self.path, tr("there is no column “{name}”; the columns are {names}", name=column, names=listed)
        )


def _records(path: Path, warn: Callable[[str], None]) -> list[Record]:
    """Split at the delimiter that gives the most times."""
    text, guessed = table_text(path, whole_lines(path, limit=LABELS))
    if guessed:
        warn(guess_warning(guessed))
    lines = text.split("\n", MOST_TITLE_ROWS)[:MOST_TITLE_ROWS]

    def merit(delimiter: str) -> int:
        return sum(min(_count_times(cells_of(line, delimiter)[: _PREVIEW[1]]), 2) for line in lines)

    delimiter = max("\t;" + DELIMITERS, key=merit)
    with suppress(FileError):
        return list(records(path, text, delimiter, 0))
    # ELAN quotes nothing, so a label may begin with a quotation mark.
    return [
        (at, [cell.strip() for cell in line.split(delimiter)]) for at, line in enumerate(text.split("\n"), 1)
    ]


def _count_times(cells: Sequence[str]) -> int:
    return sum(seconds_in(cell) is not None or TIMECODE.fullmatch(cell) is not None for cell in cells)


def _cell(cells: Sequence[str], at: int) -> str:
    return cells[at] if at < len(cells) else ""
