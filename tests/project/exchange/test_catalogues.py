from datetime import datetime

import openpyxl
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.project.commands import takes
from buyofu_studio.project.document import Document, Recording
from buyofu_studio.project.exchange.catalogues import export_catalogue, read_catalogue
from tests.support import short_motion


@pytest.fixture
def document():
    made = Document()
    for name in ("女 1.bvh", "man.bvh.gz", "man.c3d"):
        made = made.after(takes.add_take(made, name, Recording(short_motion(4))))
    return made


def test_a_japanese_sheet_is_matched_by_name_and_keeps_its_own_columns(document, tmp_path):
    path, warnings = tmp_path / "目録.csv", []
    text = "盆踊り目録\r\nファイル名;演目;性別;役;衣装\r\n"
    text += "D:\\録\\女　１;音頭;女;先頭;浴衣\r\nman;x\r\nMAN.c3d;;男\r\n誰;y\r\n"
    path.write_bytes(text.encode("cp932"))
    assert read_catalogue(path, document, warnings.append) == {
        1: {"dance": "音頭", "role": "女", "役": "先頭", "衣装": "浴衣"},
        3: {"role": "男"},
    }
    assert [warning[:7] for warning in warnings if "left out" in warning] == ["line 4:", "line 6:"]


def test_a_workbooks_date_has_no_time_of_day(document, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Take name", "Recording date"], ["女 1", datetime(1998, 8, 15)]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert read_catalogue(tmp_path / "a.xlsx", document, print) == {1: {"date": "1998-08-15"}}


def test_a_catalogue_goes_out_and_in(document, tmp_path):
    values = {1: {"notes": "two\nlines", "=own": "-1"}, 2: {"rights": "=A1"}, 3: {}}
    export_catalogue(document.after(takes.catalogue_takes(document, values)), tmp_path / "a.csv")
    assert read_catalogue(tmp_path / "a.csv", document, print) == values


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("dance\nx\n", "header that names take"),
        ("take,dance\nother,x\n", "no row names a take"),
        ("take,dance\n女 1,x\n女 1.bvh,y\n", "line 3.*twice"),
        ("take,own,own\n女 1,x,y\n", "two columns"),
    ],
)
def test_a_table_that_cannot_be_used_is_refused(document, tmp_path, text, cause):
    (tmp_path / "a.csv").write_text(text, "utf-8")
    with pytest.raises(FileError, match=cause):
        read_catalogue(tmp_path / "a.csv", document, print)


def test_a_column_in_another_case_is_the_field_that_the_archive_has(document, tmp_path):
    document = document.after(takes.catalogue_takes(document, {2: {"Costume": "red"}}))
    (tmp_path / "a.csv").write_text("take,COSTUME\n女 1,blue\n", "utf-8")
    assert read_catalogue(tmp_path / "a.csv", document, print) == {1: {"Costume": "blue"}}
