"""Tables of labels, in frames or in times: our own segment table, or one made in a spreadsheet."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path

from buyofu_studio.formats.annotations import Annotation, Annotations, AnnotationTier, nearest_frame
from buyofu_studio.formats.annotations.times import decimal_in, is_bare_count, seconds_in
from buyofu_studio.formats.tables.rows import Columns, Row, column_key, read_table
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Signature, Status, TierKind

_ENDS = {
    "start": ("start", "begin", "onset", "from", "開始", "始め", "始点"),
    "end": ("end", "stop", "finish", "offset", "to", "終了", "終わり", "終点"),
}
_SECONDS = ("s", "sec", "secs", "seconds", "ss.msec", "秒")
_MILLISECONDS = ("ms", "msec", "milliseconds", "ミリ秒")
_TIME = ("time", "時間", "時刻")
# By the ending of our name for the column, the most exact first. The last names no unit.
_UNITS = {
    "_frame": ("frame", "frames", "フレーム", "フレーム番号"),
    "_s": (*_TIME, *(time + unit for time in ("", *_TIME) for unit in (*_SECONDS, "m:ss", "mm:ss"))),
    "_ms": tuple(time + unit for time in ("", *_TIME) for unit in _MILLISECONDS),
    "": ("", "位置", "time - hh:mm:ss.ms"),
}
CODE_NAMES = ("label", "name", "annotation", "コード", "ラベル", "名前", "名称", "動作", "動作名", "舞踊符")
NOTE_NAMES = ("notes", "comment", "comments", "memo", "description", "メモ", "備考", "注記", "説明")
_COLUMNS = Columns(
    {
        **{
            end + ending: [name for word in words for unit in units for name in (word + unit, unit + word)]
            for end, words in _ENDS.items()
            for ending, units in _UNITS.items()
        },
        "code": (*CODE_NAMES, "text"),
        "note": NOTE_NAMES,
        "take": ("テイク",),
        "tier": ("層", "注釈層"),
        "status": ("状態",),
        "confidence": ("確信度", "信頼度"),
        "tier_kind": (),
        "decided_by": (),
        "decided_at": (),
    },
    [(f"start{ending}", f"end{ending}") for ending in _UNITS],
)
_KINDS = {kind.value: kind for kind in TierKind}
_TOTALS = ("total", "sum", "合計", "計")
Warn = Callable[[str], None]


def read_label_table(path: Path, fps: float, frame_count: int) -> Annotations:
    warnings: list[str] = []
    rows = read_table(path, _COLUMNS, warnings.append)
    if rows and column_key(next(iter(rows[-1].cells.values()))) in _TOTALS:
        warnings.append(tr("line {line}: left out, as it is a row of totals", line=rows.pop().line))
    if not rows:
        return Annotations((), warnings=tuple(warnings))
    if "code" not in rows[0].cells:
        warnings.append(tr("no column is named code or label, so the segments have no codes"))
    ending = next(ending for ending in _UNITS if {f"start{ending}", f"end{ending}"} <= rows[0].cells.keys())
    ends = f"start{ending}", f"end{ending}"
    unit = ending or _guess_unit(rows, fps, frame_count, warnings.append)
    tiers: dict[tuple[str, str], list[Annotation]] = {}
    kinds = {(row.text("take"), row.text("tier")): _KINDS.get(row.text("tier_kind")) for row in rows}
    for row in rows:
        place = tr("line {line}", line=row.line)
        if not all(row.cells[column] for column in ends):
            warnings.append(tr("{place}: left out, as it has no start or no end", place=place))
            continue
        start, end = (_frame(row, column, unit, fps) for column in ends)
        if unit == "_frame" and _times_disagree(row, start, end, fps):
            warnings.append(tr("{place}: the frames were used, but the seconds disagree", place=place))
        signature = Signature.read(row.text("decided_by"), row.text("decided_at"))
        found = Annotation(
            start, end, row.text("code"), _status(row), _confidence(row), row.text("note"), place, signature
        )
        tiers.setdefault((row.text("take"), row.text("tier")), []).append(found)
    steps = [later.start - earlier.end for tier in tiers.values() for earlier, later in pairwise(tier)]
    if unit == "_frame" and set(steps) == {1}:
        warnings.append(tr("one frame is left between all the rows: an end is the first frame after a label"))
    made = tuple(
        AnnotationTier(name, tuple(found), take=take, kind=kinds[take, name])
        for (take, name), found in tiers.items()
    )
    return Annotations(made, warnings=tuple(warnings))


def _guess_unit(rows: Sequence[Row], fps: float, frame_count: int, warn: Warn) -> str:
    """Under a header that names none. Whole numbers are frames if, as seconds, most would miss the take."""
    cells = [cell for row in rows for column in _ENDS if (cell := row.cells[column])]
    if not all(map(is_bare_count, cells)):
        return "_s"
    if 2 * sum((decimal_in(cell) or 0) > frame_count / fps + 1 for cell in cells) >= len(cells):
        warn(tr("start and end were read as frames; for seconds, name them start_s and end_s"))
        return "_frame"
    warn(tr("start and end were read as seconds; for frames, name them start_frame and end_frame"))
    return "_s"


def _frame(row: Row, column: str, unit: str, fps: float) -> int:
    if unit == "_frame":
        return row.whole_number(column)
    if unit == "_ms":
        return nearest_frame(row.whole_number(column) / 1000, fps)
    cell = row.cells[column]
    if (seconds := seconds_in(cell)) is None:
        raise row.error(
            tr('{column} is "{cell}"; write a time like 83.5 or 1:23.5', column=column, cell=cell)
        )
    return nearest_frame(seconds, fps)


def _times_disagree(row: Row, start: int, end: int, fps: float) -> bool:
    """Someone edited only the seconds, or the table was made at another rate."""
    times = (seconds_in(row.text(column)) for column in ("start_s", "end_s"))
    return any(
        seconds is not None and abs(seconds * fps - frame) > 1
        for seconds, frame in zip(times, (start, end), strict=True)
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
