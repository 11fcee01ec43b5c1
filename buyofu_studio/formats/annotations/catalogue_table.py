"""The catalogue as a table: a row for each take, and a column for each field."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from buyofu_studio.formats.tables.rows import Columns, Row, column_key, read_table
from buyofu_studio.formats.tables.spreadsheet import as_text, write_csv
from buyofu_studio.notation.catalogue import fields_in

TAKE = "take"
_SPELLINGS = {
    TAKE: ("take name", "file", "file name", "テイク", "テイク名", "ファイル", "ファイル名"),
    "dance": ("dance name", "title", "演目", "演目名", "踊り", "踊りの名前", "曲名", "曲目"),
    "region": ("area", "地域", "地方", "伝承地"),
    "performer": ("dancer", "演者", "踊り手", "演者名"),
    "role": ("sex or role", "sex/role", "sex", "gender", "性別・役", "性別", "役", "役柄"),
    "date": ("recorded on", "recording date", "日付", "収録日", "記録日", "撮影日"),
    "recorder": ("recorded by", "記録者", "収録者", "撮影者"),
    "rights": ("licence", "license", "copyright", "権利", "著作権", "ライセンス"),
    "notes": ("note", "comment", "comments", "memo", "備考", "メモ"),
}
_BY_SPELLING = {column_key(each): key for key, others in _SPELLINGS.items() for each in (key, *others)}


def field_named(title: str) -> str:
    """The key of the usual field that goes by this title in some language, or else the title itself."""
    return _BY_SPELLING.get(column_key(title), title)


def read_catalogue_table(path: Path, warn: Callable[[str], None]) -> list[Row]:
    """A column that is none of the usual fields keeps its own title."""
    return read_table(path, Columns(_SPELLINGS, [(TAKE,)], keeps_others=True), warn)


def write_catalogue_table(path: Path, entries: Sequence[tuple[str, Mapping[str, str]]]) -> None:
    keys = fields_in(entry for _, entry in entries)
    rows = ([as_text(name), *(as_text(entry.get(key, "")) for key in keys)] for name, entry in entries)
    write_csv(path, [TAKE, *keys], rows)
