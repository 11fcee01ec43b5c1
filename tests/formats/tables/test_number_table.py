import numpy as np
import pytest
from numpy.testing import assert_array_equal

from buyofu_studio.formats.tables import number_table
from buyofu_studio.formats.tables.number_table import NumberTable
from buyofu_studio.formats.text import streams
from tests.formats.text.files import refused, saved

NAN = np.nan
TRC = "Frame#\tTime\tHead\t\t\tToe\n\t\tX1\tY1\tZ1\tX2\tY2\tZ2\n"
TRAJECTORIES = "Trajectories\n100\n,,Head\nFrame,Sub Frame,X,Y,Z\n1,0,1,2,3\n2,0,4,5,6\n\n"
DEVICES = "Devices,,\n1000\nFrame,Force\n1,9\n\n"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "take.csv"


def assert_rows(table, expected):
    """`expected` gives the numbers of all the columns, by line."""
    blocks = list(table.blocks(list(range(len(table.names)))))
    assert [line for block in blocks for line in block.lines] == list(expected)
    assert_array_equal(np.concatenate([block.numbers for block in blocks]), list(expected.values()))


@pytest.mark.parametrize("gap", [",", ";", "\t", "|"])
def test_empty_cells_are_missing_values(path, gap):
    table = NumberTable(saved(path, "Title\na,b,c,d\n1,2,3,4,\n5,,,,\n6,,7,,\n".replace(",", gap)))
    assert_rows(table, {3: [1, 2, 3, 4], 4: [5, NAN, NAN, NAN], 5: [6, NAN, 7, NAN]})
    assert (table.guessed_encoding, table.has_unnamed_columns) == (None, False)


def test_rows_that_are_all_short_are_filled_up(path):
    assert_rows(NumberTable(saved(path, "a,b,c\n1,2\n3,4\n")), {2: [1, 2, NAN], 3: [3, 4, NAN]})


@pytest.mark.parametrize("aside", ["", "# again, slower", "a,b", "a,b,"])
def test_empty_lines_comments_and_repeats_of_the_header_keep_the_lines_counted(path, aside):
    assert_rows(NumberTable(saved(path, f"a,b\n1,2\n{aside}\n3,4\n")), {2: [1, 2], 4: [3, 4]})


def test_a_comment_is_passed_over_among_spaces_too(path):
    assert_rows(NumberTable(saved(path, "# a b\n1 2\n# once more\n3 4\n")), {2: [1, 2], 4: [3, 4]})


@pytest.mark.parametrize("text", ["a\n1\n", "a;b;c;d\n1;;;4\n5;6;7;\n"])
def test_plain_numbers_and_gaps_are_not_read_cell_by_cell(path, monkeypatch, text):
    table = NumberTable(saved(path, text))
    monkeypatch.setattr(number_table, "records", lambda *_: pytest.fail("that is several times slower"))
    assert next(table.blocks([0])).numbers[0, 0] == 1


def test_numbers_as_people_write_them(path):
    assert_rows(NumberTable(saved(path, "a;b;c\n1,5;２;0:03\n;n/a;4\n")), {2: [1.5, 2, 3], 3: [NAN, NAN, 4]})


def test_columns_come_in_the_order_asked_for_as_numbers_or_as_text(path):
    saved(path, "a,b,c\n1,2,3\n4,5,6\n")
    (plain,), (mixed,) = NumberTable(path).blocks([2, 0]), NumberTable(path).blocks([2, 0], [1])
    assert plain.numbers.tolist() == mixed.numbers.tolist() == [[3, 1], [6, 4]]
    assert (plain.texts, mixed.texts) == ([], [("2", "5")])


def test_a_word_among_numbers_is_refused_with_its_column(path):
    with refused(path, 'b is "left"; write a number', 4):
        list(NumberTable(saved(path, "a,b\n1,2\n\n3,left\n")).blocks([0, 1]))


@pytest.mark.parametrize("rows", ["1,2,\n3,4,5\n", "1,2,,\n3,4,,5\n"])
def test_a_value_past_the_last_name_is_refused(path, rows):
    with refused(path, "more cells than the header's 2", 3):
        NumberTable(saved(path, "a,b\n" + rows))


def test_a_value_past_the_last_name_is_refused_far_down_the_table_too(path):
    table = NumberTable(saved(path, "a,b\n" + "1,2,\n" * 1500 + "3,4,5\n"))
    with refused(path, "more cells than the header's 2", 1502):
        list(table.blocks([0, 1]))


def test_a_sample_is_the_first_100_filled_cells_of_the_first_1000_rows(path):
    rows = "".join(f"{n},{n if n >= 999 else '-'}\n" for n in range(1, 1002))
    table = NumberTable(saved(path, "a,b\n0,0\n" + rows))
    assert table.sample(0) == [str(n) for n in range(100)]
    assert table.sample(1) == ["0", "999"]


def test_a_column_is_numeric_if_most_of_its_filled_cells_are(path):
    table = NumberTable(saved(path, "a,b,c,d\n1,1,1,\n2,2,x,\n3,x,,\n"))
    assert [table.is_numeric(column) for column in range(4)] == [True, True, False, False]


def test_lines_and_a_guessed_encoding_carry_over_from_piece_to_piece(path, monkeypatch):
    monkeypatch.setattr(streams, "_PIECE", 16)
    rows = "".join(f"{n},{n}\n" for n in range(2, 12))
    table = NumberTable(saved(path, f"時間,右手\n{rows}".encode("cp932") + b"\n" * 40))
    assert_rows(table, {n: [n, n] for n in range(2, 12)})
    assert (table.names, table.guessed_encoding) == (["時間", "右手"], "cp932")


def test_a_trc_may_have_spaces_for_tabs_and_repeat_its_axes(path):
    table = NumberTable(saved(path, TRC + "1 0 1 2 3 4 5 6\n\t\tX1\tY1\n2\t0.5\t\t\t\t4\t5\t6\n3 1 4 5 6\n"))
    assert_rows(
        table, {3: [1, 0, 1, 2, 3, 4, 5, 6], 5: [2, 0.5, NAN, NAN, NAN, 4, 5, 6], 6: [3, 1, *[NAN] * 6]}
    )
    assert not table.has_unnamed_columns


def test_a_short_row_among_spaces_keeps_only_its_frame_and_time(path):
    table = NumberTable(saved(path, "Frame# Time Head\n1 0 1 2 3\n2 0.5 4 5\n"))
    assert_rows(table, {2: [1, 0, 1, 2, 3], 3: [2, 0.5, NAN, NAN, NAN]})


def test_a_trc_may_have_columns_past_its_names(path):
    table = NumberTable(saved(path, TRC + "1\t0\t1\t2\t3\t4\t5\t6\t\t9\n2\t1\t1\t2\t3\t4\t5\t6\n"))
    assert_rows(table, {3: [1, 0, 1, 2, 3, 4, 5, 6], 4: [2, 1, 1, 2, 3, 4, 5, 6]})
    assert table.has_unnamed_columns


@pytest.mark.parametrize(
    ("before", "after", "line"),
    [("", "", 5), ("", DEVICES, 5), ("\n" + DEVICES, "", 11), ("\n" + DEVICES, DEVICES, 11)],
)
def test_of_vicons_sections_only_the_trajectories_are_read(path, before, after, line):
    table = NumberTable(saved(path, before + TRAJECTORIES + after))
    assert_rows(table, {line: [1, 0, 1, 2, 3], line + 1: [2, 0, 4, 5, 6]})


def test_a_vicon_export_without_trajectories_is_refused(path):
    with refused(path, "has no Trajectories"):
        NumberTable(saved(path, DEVICES))


def test_an_empty_file_is_refused(path):
    with refused(path, "needs a row of column names"):
        NumberTable(saved(path, ""))
