"""Tables of labels, in frames or in times: our own segment table, or one made in a spreadsheet."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations import Annotation, Annotations, AnnotationTier
from buyofu_studio.formats.annotations.label_clock import Clock
from buyofu_studio.formats.annotations.label_columns import LabelColumns, TimeUnit, UnclearColumnsError
from buyofu_studio.formats.annotations.label_grid import Grid
from buyofu_studio.formats.annotations.label_headings import LABEL_COLUMNS, TIME_PAIRS, TOTALS
from buyofu_studio.formats.annotations.times import decimal_in, seconds_in
from buyofu_studio.formats.tables.rows import MissingHeaderError, Row, column_key, read_table
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Signature, Status, TierKind

_KINDS = {kind.value: kind for kind in TierKind}
Warn = Callable[[str], None]


def read_label_table(path: Path, fps: float, frame_count: int, said: LabelColumns) -> Annotations:
    warnings: list[str] = []
    rows, said = _rows(path, said, warnings)
    if (
        rows
        and not any(set(pair) <= rows[0].cells.keys() for pair in TIME_PAIRS)
        and "moment" in rows[0].cells
    ):
        rows = list(_paired_events(rows, warnings.append))
    if rows and column_key(next(iter(rows[-1].cells.values()))) in TOTALS:
        warnings.append(tr("line {line}: left out, as it is a row of totals", line=rows.pop().line))
    if not rows:
        return Annotations((), warnings=tuple(warnings))
    if "code" not in rows[0].cells:
        warnings.append(tr("no column is named code or label, so the segments have no codes"))
    clock = Clock(rows, said, fps, frame_count, warnings.append)
    tiers: dict[tuple[str, str], list[Annotation]] = {}
    kinds = {(row.text("take"), row.text("tier")): _KINDS.get(row.text("tier_kind")) for row in rows}
    for row in rows:
        place = tr("line {line}", line=row.line)
        if not all(row.cells[column] for column in clock.columns):
            warnings.append(tr("{place}: left out, as it has no start or no end", place=place))
            continue
        start, end = clock.span(row)
        if clock.unit == TimeUnit.FRAMES and _times_disagree(row, (start, end), clock.columns, fps):
            warnings.append(tr("{place}: the frames were used, but the seconds disagree", place=place))
        signature = Signature.read(row.text("decided_by"), row.text("decided_at"))
        found = Annotation(
            start, end, row.text("code"), _status(row), _confidence(row), row.text("note"), place, signature
        )
        tiers.setdefault((row.text("take"), row.text("tier")), []).append(found)
    steps = [later.start - earlier.end for tier in tiers.values() for earlier, later in pairwise(tier)]
    if clock.unit == TimeUnit.FRAMES and set(steps) == {1}:
        warnings.append(tr("one frame is left between all the rows: an end is the first frame after a label"))
    made = tuple(
        AnnotationTier(name, tuple(found), take=take, kind=kinds[take, name])
        for (take, name), found in tiers.items()
    )
    return Annotations(made, warnings=tuple(warnings))


def _rows(path: Path, said: LabelColumns, warnings: list[str]) -> tuple[list[Row], LabelColumns]:
    """By what the user says, else by the header, else as ELAN lays out its exports."""
    if said.names_any:
        return Grid(path, warnings.append).rows(said), said
    rows, heard, missing = list[Row](), list[str](), None
    try:
        rows = read_table(path, LABEL_COLUMNS, heard.append)
    except MissingHeaderError as error:
        missing = error
    if missing or (rows and "code" not in rows[0].cells):
        grid = Grid(path, warnings.append)
        if elan := grid.as_from_elan():
            return grid.rows(elan), replace(said, unit=said.unit or elan.unit)
        if missing and grid.guess().end is None:
            raise missing
        if missing:
            cause = tr("{cause}, or say which column is which", cause=missing.cause)
            raise UnclearColumnsError(FileError(path, cause, missing.line), grid.preview, grid.guess())
        if said.asks and grid.guess().labels:
            unclear = FileError(path, tr("no column is named code or label, so the segments have no codes"))
            raise UnclearColumnsError(unclear, grid.preview, grid.guess())
    warnings[:] = heard
    return rows, said


def _paired_events(rows: Sequence[Row], warn: Warn) -> Iterator[Row]:
    """BORIS's starts and stops, made into stretches."""
    begun: dict[tuple[str, ...], Row] = {}
    unpaired: list[Row] = []
    for row in rows:
        event = column_key(row.text("event") or row.text("status"))
        key = tuple(row.text(column) for column in ("take", "tier", "code"))
        first = begun.pop(key, None)
        if first and event == "stop":
            times = {"start_s": first.cells["moment"], "end_s": row.cells["moment"], "status": ""}
            yield replace(first, cells={**first.cells, **times})
            continue
        unpaired += filter(None, [first, None if event == "start" else row])
        if event == "start":
            begun[key] = row
    for row in (*unpaired, *begun.values()):
        warn(tr("{place}: left out, as it has no start or no end", place=tr("line {line}", line=row.line)))


def _times_disagree(row: Row, frames: tuple[int, int], used: Sequence[str], fps: float) -> bool:
    """Someone edited only the seconds, or the table was made at another rate."""
    times = (None if column in used else seconds_in(row.text(column)) for column in ("start_s", "end_s"))
    return any(
        seconds is not None and abs(seconds * fps - frame) > 1
        for seconds, frame in zip(times, frames, strict=True)
    )


def _status(row: Row) -> Status | None:
    cell = row.text("status")
    try:
        return Status(column_key(cell)) if cell else None
    except ValueError:
        raise row.error(
            tr('status is "{cell}"; write one of {known}', cell=cell, known=", ".join(Status))
        ) from None


def _confidence(row: Row) -> float:
    cell = row.text("confidence") or "1"
    number, whole = decimal_in(cell.rstrip("%％")), 100 if cell.endswith(("%", "％")) else 1
    if number is None or not 0 <= number <= whole:
        raise row.error(tr('confidence is "{cell}"; write a number from 0 to 1', cell=cell))
    return number / whole
