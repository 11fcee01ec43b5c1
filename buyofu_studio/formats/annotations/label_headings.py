"""What the columns of a table of labels are called: by us, by ELAN and BORIS, and by people."""

from buyofu_studio.formats.annotations.label_columns import TimeUnit
from buyofu_studio.formats.tables.rows import Columns

_ENDS = {
    "start": ("start", "begin", "onset", "from", "in", "開始", "始め", "始点"),
    "end": ("end", "stop", "finish", "offset", "to", "out", "終了", "終わり", "終点"),
    "duration": ("duration", "length", "dur", "長さ", "継続", "持続", "所要"),
}
_SECONDS = ("s", "sec", "secs", "seconds", "ss.msec", "秒")
_MILLISECONDS = ("ms", "msec", "milliseconds", "ミリ秒")
_TIME = ("time", "時間", "時刻")
_CLOCKS = ("hh:mm:ss.ms", "hh:mm:ss:ff", "timecode", "tc", "PAL", "NTSC", "タイムコード")
# By the ending of our name for the column, the most exact first. The last names no unit.
_UNITS = {
    "_frame": ("frame", "frames", "フレーム", "フレーム番号", "フレーム数"),
    "_s": (*_TIME, *(time + unit for time in ("", *_TIME) for unit in (*_SECONDS, "m:ss", "mm:ss"))),
    "_ms": tuple(time + unit for time in ("", *_TIME) for unit in _MILLISECONDS),
    "": ("", "位置", *(time + clock for time in ("time", "") for clock in _CLOCKS)),
}
ENDINGS = {"_frame": TimeUnit.FRAMES, "_s": TimeUnit.SECONDS, "_ms": TimeUnit.MILLISECONDS, "": None}
CODE_NAMES = ("label", "name", "annotation", "コード", "ラベル", "名前", "名称", "動作", "動作名", "舞踊符")
_NAMES = ("name", "名前", "名称")  # beside a word for a movement, these are the dancer's
NOTE_NAMES = (
    "notes",
    "comment",
    "comments",
    "comment start",
    "memo",
    "description",
    "メモ",
    "備考",
    "注記",
    "説明",
)
TOTALS = ("total", "sum", "合計", "計")
TIME_PAIRS = [(f"start{ending}", f"end{ending}") for ending in ENDINGS]
TIME_PAIRS += [(f"start{first}", f"duration{second}") for first in ENDINGS for second in (first, *ENDINGS)]
LABEL_COLUMNS = Columns(
    {
        **{
            end + ending: [name for word in words for unit in units for name in (word + unit, unit + word)]
            for end, words in _ENDS.items()
            for ending, units in _UNITS.items()
        },
        "code": (
            *(each for each in CODE_NAMES if each not in _NAMES),
            "behavior",
            "behaviour",
            "movement",
            *_NAMES,
            "text",
            "注釈",
        ),
        "note": NOTE_NAMES,
        "take": ("テイク", "observation id"),
        "tier": ("層", "注釈層", "subject"),
        "status": ("状態",),
        "confidence": ("確信度", "信頼度"),
        "tier_kind": (),
        "decided_by": (),
        "decided_at": (),
        # BORIS's list of events has a row for each start and each stop.
        "moment": ("time", "time (s)"),
        "event": ("behavior type",),
    },
    [*TIME_PAIRS, ("moment", "event", "code"), ("moment", "status", "code")],
)


def unit_of(column: str) -> TimeUnit | None:
    """That of one of our names, such as "start_ms"."""
    return ENDINGS["".join(column.partition("_")[1:])]
