import contextlib
import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.errors import FileError
from buyofu_studio.formats.tables.rows import Columns, Row, read_rows, read_table
from tests.formats.text.files import refused, saved, saved_workbook

PLAIN = "start_frame,end_frame,name\n0,120,掘って\n120,1200,担いで\n"
SAVED = {
    "plain": PLAIN.encode(),
    "mark": PLAIN.encode("utf-8-sig"),
    "utf-16 tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "shift-jis": PLAIN.replace("\n", "\r\n").encode("cp932"),
    "old mac": PLAIN.replace("\n", "\r").encode(),
    "gzip": gzip.compress(PLAIN.encode()),
    "semicolons": ("sep=;\n" + PLAIN.replace(",", "; ")).encode(),
    "title": ('盆踊り, "2024\n\n' + PLAIN).encode(),
    "empty rows": PLAIN.replace("\n", "\n,,\n\n").encode(),
    "joined": (PLAIN + "# again\nstart_frame,end_frame,name").encode(),
    "typed": 'Name,End Frame,ＳＴＡＲＴ_frame\n掘って,１２０,0.0\n"担いで","1,200", 120 ,\n'.encode(),
}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "steps.csv"

    def numbers_and_names(raw):
        path.write_bytes(raw)
        rows = read_rows(path, ("start_frame", "end_frame"), ("name",))
        return [
            (row.whole_number("start_frame"), row.whole_number("end_frame"), row.cells["name"])
            for row in rows
        ]

    return numbers_and_names


@pytest.mark.parametrize("form", SAVED)
def test_every_way_of_saving_reads_the_same(read, form):
    assert read(SAVED[form]) == [(0, 120, "掘って"), (120, 1200, "担いで")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: .* start_frame, end_frame"),
        ("Title\nstart_frame,stop\n1,2", "line 2: .* names end_frame"),
        ("start_frame,end_frame,End Frame\n1,2,3", "line 1: two columns"),
        ('start_frame,end_frame,name\n1,2,"a\nb"\n\n3', "line 5: end_frame is empty"),
        ("start_frame,end_frame\n1,2.5", 'line 2: end_frame is "2.5"'),
        ("start_frame;end_frame\n1;2.000", 'line 2: end_frame is "2.000"'),
        ("start_frame,end_frame\n1,200,1,300", "line 2: the row has more cells"),
        ('start_frame,end_frame,name\n1,2,"open\n3,4,b', "line 2: a quoted cell"),
        ("PK\x03\x04", "save the table as CSV"),
    ],
)
def test_a_refusal_names_file_line_and_cause(read, text, message):
    with pytest.raises(FileError, match=rf"steps\.csv.*{message}"):
        read(text.encode())


@given(st.text(',;"\n\r\t 01９.-#a\0²'), st.binary(max_size=4))
def test_anything_is_read_or_plainly_refused(read, text, tail):
    with contextlib.suppress(FileError):
        assert len(read(f"start_frame,end_frame\n{text}".encode() + tail)) <= len(text) + len(tail)


@pytest.mark.parametrize(
    ("form", "columns", "warnings"),
    [("shift-jis", ["name"], 1), ("shift-jis", ["end_frame"], 0), ("mark", ["name"], 0)],
)
def test_a_guessed_encoding_is_told_where_it_matters(tmp_path, form, columns, warnings):
    (tmp_path / "steps.csv").write_bytes(SAVED[form])
    heard = []
    read_rows(tmp_path / "steps.csv", columns, warn=heard.append)
    assert len(heard) == warnings


STEPS = Columns(
    {"start": ("begin", "from"), "end": (), "length": (), "code": ("label",)}, [("start", "end"), ("length",)]
)
FIELDS = Columns({"take": ("file",)}, [("take",)], keeps_others=True)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "steps.csv"


def table_in(path, columns=STEPS):
    """Each row's cells by its line, and the warnings."""
    heard = []
    return {row.line: row.cells for row in read_table(path, columns, heard.append)}, heard


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("-7", -7),
        ("120,00", 120),
        ("120.0000", 120),
        ("1,200", 1200),
        ("1 200 300", 1_200_300),
        ("1'200", 1200),
    ],
)
def test_a_whole_number_may_have_zero_decimals_or_grouped_thousands(path, cell, number):
    assert Row(path, 3, {"end": cell}).whole_number("end") == number


def test_text_loses_its_guard_against_formulas_and_is_empty_where_there_is_no_column(path):
    row = Row(path, 3, {"code": "'=1"})
    assert (row.text("code"), row.text("note")) == ("=1", "")


def test_an_optional_column_that_is_absent_reads_as_empty(path):
    (row,) = read_rows(saved(path, "a\n1\n"), ["a"], ["b"])
    assert row.cells == {"a": "1", "b": ""}


@pytest.mark.parametrize("gap", [",", ";", "\t", "|", "，", "、", " ", "   ", ", "])
def test_any_delimiter_and_quotes_after_spaces(path, gap):
    saved(path, f'From{gap}"end"{gap}label\n1{gap}2{gap}"a, b"\n3{gap}4\n')
    rows = {2: {"start": "1", "end": "2", "code": "a, b"}, 3: {"start": "3", "end": "4", "code": ""}}
    assert table_in(path) == (rows, [])


def test_a_header_with_tabs_is_not_split_at_the_spaces_in_its_titles(path):
    with refused(path, "names start, end", 1):
        read_rows(saved(path, "start end of step\tnote\n"), ["start", "end"])


def test_the_header_is_the_complete_line_that_names_the_most(path):
    saved(path, "start,code\nlength\nlength,code\n5,bow\n")
    assert table_in(path) == ({4: {"length": "5", "code": "bow"}}, [])


def test_the_header_may_be_as_low_as_line_100(path):
    assert table_in(saved(path, "title\n" * 99 + "length\n5\n")) == ({101: {"length": "5"}}, [])
    with refused(path, "needs a header that names length", 1):
        table_in(saved(path, "title\n" * 100 + "length\n5\n"))


def test_of_two_names_for_a_column_the_earlier_spelling_is_read(path):
    assert table_in(saved(path, "from,end,begin\n1,2,3\n")) == (
        {2: {"end": "2", "start": "3"}},
        ["the column “begin” was read, and “from” was not"],
    )


def test_a_hash_begins_a_comment_unless_its_row_is_whole(path):
    rows, _ = table_in(saved(path, "code,length,x\n# note\n# note,,\n# a, b\n# 1,5,\n#2\n"))
    assert rows == {5: {"code": "# 1", "length": "5"}, 6: {"code": "#2", "length": ""}}


def test_empty_cells_past_the_header_are_harmless_but_a_filled_one_is_not(path):
    assert table_in(saved(path, "length\n5,,\n"))[0] == {2: {"length": "5"}}
    with refused(path, "more cells than the header's 1", 2):
        table_in(saved(path, "length\n5,,6\n"))


def test_other_columns_can_be_kept_under_their_own_titles(path):
    assert table_in(saved(path, "file,Take,,'=Hall\na.bvh,a,x,east\n"), FIELDS) == (
        {2: {"file": "a.bvh", "take": "a", "=Hall": "east"}},
        [],
    )


@pytest.mark.parametrize(("header", "name"), [("take,Hall,Hall", "Hall"), ("take,Take", "take")])
def test_kept_columns_need_different_titles(path, header, name):
    with refused(path, f"two columns are named {name}", 1):
        table_in(saved(path, header), FIELDS)


def test_one_japanese_cell_is_enough_for_a_guessed_encoding_to_be_told(path):
    _, heard = table_in(saved(path, "length,code\n5,送り足\n".encode("cp932")))
    assert heard == ["the table is not UTF-8, so it was read as cp932; check its text"]


def test_of_a_workbook_the_sheet_with_the_fullest_header_is_read(path):
    steps = [["Bon dance"], ["length", "code"], [5, "bow"]]
    rows = {3: {"length": "5", "code": "bow"}}
    assert table_in(saved_workbook(path, Steps=steps)) == (rows, [])
    assert table_in(saved_workbook(path, Draft=[["length"], [9]], Steps=steps)) == (
        rows,
        ["of the workbook's sheets, only “Steps” was read"],
    )
