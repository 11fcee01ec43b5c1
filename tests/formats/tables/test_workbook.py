import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from buyofu_studio.formats.tables import workbook
from buyofu_studio.formats.tables.workbook import is_workbook, read_sheets
from buyofu_studio.formats.text.limits import Limit
from tests.formats.text.files import refused, saved, saved_workbook


@pytest.fixture
def path(tmp_path):
    return tmp_path / "steps.xlsx"


def with_markup(path, old, new):
    """As another program than openpyxl might have written its sheet."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert old in members["xl/worksheets/sheet1.xml"]
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content.replace(old, new))
    return path


def test_a_workbook_is_told_by_its_content(path):
    assert not is_workbook(path)
    assert not is_workbook(saved(path, "a,b\n"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("notes.txt", "")
    assert not is_workbook(path)
    assert is_workbook(saved_workbook(path, Steps=[]))


def test_rows_keep_their_numbers_and_lose_their_empty_ends(path):
    saved_workbook(path, Steps=[[" bow ", None, 0, " "], [], [None, 2.5]], Empty=[], Notes=[["slow"]])
    assert read_sheets(path) == {"Steps": [(1, ["bow", "", "0"]), (3, ["", "2.5"])], "Notes": [(1, ["slow"])]}


def test_the_first_64_columns_are_read(path):
    ((_, cells),) = read_sheets(saved_workbook(path, Steps=[range(1, 70)]))["Steps"]
    assert cells[-1] == "64"


def test_rows_beyond_the_size_that_a_sheet_declares_are_read(path):
    saved_workbook(path, Steps=[*[[]] * 99, ["a", "b"]])
    assert read_sheets(with_markup(path, b'ref="A100:B100"', b'ref="A1:A1"')) == {
        "Steps": [(100, ["a", "b"])]
    }


def test_a_formula_reads_as_its_saved_value(path):
    saved_workbook(path, Steps=[["=1+2"]])
    markup = zipfile.Path(path, "xl/worksheets/sheet1.xml").read_bytes()
    no_value = markup[markup.index(b"</f>") : markup.index(b"</c>")]
    assert read_sheets(with_markup(path, no_value, b"</f><v>3</v>")) == {"Steps": [(1, ["3"])]}


def test_dates_and_times_read_as_they_are_shown(path):
    shown = [
        (datetime(2024, 8, 15), "yyyy-mm-dd", "2024-08-15"),
        (datetime(2024, 8, 15, 9, 30), "yyyy-mm-dd h:mm", "2024-08-15 09:30:00"),
        (time(2, 3, 4, 500_000), "H:MM:SS.0", "2:03:04.500"),
        (time(1, 23), "h:mm", "1:23"),
        (timedelta(hours=25, seconds=7), "[h]:mm:ss", "25:00:07.000"),
    ]
    book = openpyxl.Workbook()
    for column, (value, number_format, _) in enumerate(shown, 1):
        book.active.cell(1, column, value).number_format = number_format
    book.save(path)
    assert read_sheets(path) == {"Sheet": [(1, [text for *_, text in shown])]}


def test_a_merged_cell_fills_its_own_rows_and_no_others(path):
    rows = [["a", None, "top"], ["b", None, "Arms"], ["c"], [], ["d", "x"], ["e"], ["f"]]
    saved_workbook(path, merged=["C2:C5", "D6:D7"], Steps=rows)
    assert read_sheets(path)["Steps"] == [
        (1, ["a", "", "top"]),
        (2, ["b", "", "Arms"]),
        (3, ["c", "", "Arms"]),
        (5, ["d", "x", "Arms"]),
        (6, ["e"]),
        (7, ["f"]),
    ]


def test_more_merged_cells_than_a_sheet_has_room_for_mean_damage(path):
    merge = b'<mergeCell ref="A1:A2"'

    def merged_again(times):
        saved_workbook(path, merged=["A1:A2"], Steps=[["a"], [None, "b"]])
        return with_markup(path, merge, b"/>".join([merge] * times))

    assert read_sheets(merged_again(2 * 64)) == {"Steps": [(1, ["a"]), (2, ["a", "b"])]}
    with refused(path, "damaged"):
        read_sheets(merged_again(2 * 64 + 1))


def test_broken_markup_is_refused(path):
    with refused(path, "the workbook is damaged"):
        read_sheets(with_markup(saved_workbook(path, Steps=[["a"]]), b"</row>", b"</wor>"))


def test_the_size_limit_counts_all_members_unpacked(path, monkeypatch):
    monkeypatch.setattr(workbook, "WORKBOOK", Limit(1))
    with zipfile.ZipFile(saved_workbook(path, Steps=[["a"]]), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2**20 - sum(member.file_size for member in archive.infolist())))
    assert read_sheets(path) == {"Steps": [(1, ["a"])]}
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("more", "x")
    with refused(path, "limit of 1 MB"):
        read_sheets(path)
