import contextlib
import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.errors import FileError
from buyofu_studio.formats.tables.rows import read_rows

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
