from dataclasses import replace

import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations.label_columns import LabelColumns, TimeUnit
from buyofu_studio.formats.annotations.label_grid import Grid
from tests.formats.text.files import refused, saved, saved_workbook


@pytest.fixture
def grid(path):
    return lambda *lines: Grid(saved(path, "\n".join(lines)), pytest.fail)


def cells(grid, **said):
    return [row.cells for row in grid.rows(LabelColumns(**said))]


@pytest.mark.parametrize("gap", ["\t", ";", ",", "|", " "])
def test_the_body_begins_at_the_first_row_with_two_times_and_the_titles_are_above_it(grid, gap):
    lines = ["Take,1", "a,b,c", "", "# slow", "#file:///a.mp4", "bow,1,00:00:02:00", "turn,3"]
    found = grid(*(line.replace(",", gap) for line in lines))
    assert found.titles == ["a", "b", "c"]
    assert found.body == [(6, ["bow", "1", "00:00:02:00"]), (7, ["turn", "3"])]
    assert found.preview == [["a", "b", "c"], ["bow", "1", "00:00:02:00"], ["turn", "3", ""]]


@pytest.mark.parametrize(("above", "titles"), [("Bon dance,,", []), ("a,,c", ["a", "", "c"])])
def test_titles_are_at_least_two(grid, above, titles):
    assert grid(above, "1,2,bow").titles == titles


def test_a_table_without_times_is_all_body_and_an_empty_one_has_no_columns(grid):
    assert grid("a,b", "c,d").preview == [["a,b"], ["c,d"]]
    assert (grid("").width, grid("").preview) == (0, [])


def test_decimal_commas_do_not_outvote_the_delimiter(grid):
    assert grid("1,5;2,5;1,2,3,4").body == [(1, ["1,5", "2,5", "1,2,3,4"])]
    assert grid("1,5;a", "1,2,b").body[-1] == (2, ["1", "2", "b"])


def test_the_preview_is_8_rows_of_40_columns(grid):
    preview = grid(*[",".join("1" * 41)] * 9).preview
    assert [len(row) for row in preview] == [40] * 8


def test_a_last_row_of_totals_is_left_out_unless_it_is_the_only_row(path, grid):
    heard = []
    found = Grid(saved(path, "bow,1,2\nTotal,1,2\n"), heard.append)
    assert (found.body, heard) == ([(1, ["bow", "1", "2"])], ["line 2: left out, as it is a row of totals"])
    assert len(grid("Total,1,2").body) == 1
    assert len(Grid(saved(path, "bow,1,2\nturn,3,4\nTotal,4,6\n"), heard.append).body) == 2


def test_an_unclosed_quote_is_part_of_a_label(grid):
    assert grid("1,2,a", '3,4, "hai').body == [(1, ["1", "2", "a"]), (2, ["3", "4", '"hai'])]


def test_of_a_workbook_the_longest_sheet_is_read(path):
    saved_workbook(path, Notes=[[8, 9]], Steps=[[1, 2], [3, 4]])
    assert Grid(path, pytest.fail).preview == [["1", "2"], ["3", "4"]]


@pytest.mark.parametrize(
    ("lines", "guess"),
    [
        (["1,2,,bow,slow"], LabelColumns(start=0, end=1, labels=(3,))),
        (["1,5,6,bow", "2,7,8,turn"], LabelColumns(start=1, end=2, labels=(3,))),
        (["1,5,6,bow", "3,7,8,turn"], LabelColumns(start=0, end=1, labels=(3,))),
        (["1,5,bow", "2,7,turn"], LabelColumns(start=0, end=1, labels=(2,))),
        (["7,1,2", "bow,3,4"], LabelColumns(start=1, end=2, labels=(0,))),
        (["7,1,2", "8,3,4", "bow,5,6"], LabelColumns(start=0, end=1)),
        (["end,begin,x,label,label", "2,1,a,b,c"], LabelColumns(start=1, end=0, labels=(3,))),
        (
            ["tier,memo,start,length,x", "a,b,1,2,c"],
            LabelColumns(start=2, duration=3, labels=(4,), tier=0, note=1),
        ),
    ],
)
def test_columns_are_guessed_by_their_titles_or_else_by_what_they_hold(grid, lines, guess):
    assert grid(*lines).guess() == guess


@pytest.mark.parametrize(
    ("row", "start", "end", "label", "unit"),
    [
        ("Steps,1.0,2.0,bow", 1, 2, 3, None),
        ("Steps,10,20,bow", 1, 2, 3, None),
        ("Steps,,1000,2000,bow", 2, 3, 4, TimeUnit.MILLISECONDS),
        ("Steps,1000,3000,2000,bow", 1, 2, 4, TimeUnit.MILLISECONDS),
        ("Steps,,0.0,2.0,2.004,bow", 2, 3, 5, None),
        ("Steps,,1.0,2.0,1.006,bow", 2, 3, 4, None),  # no duration, so it is the label
        ("Steps,,1.0,2.0,1.0", 2, 3, 4, None),
        ("Steps,,1000,1.0,2000,2.0,bow", 3, 5, 6, None),
        ("Steps,,00:00:01:00,1000,00:00:02:00,2000,bow", 3, 5, 6, TimeUnit.MILLISECONDS),
        ("Steps,,00:00:01:00,00:00:03:00,00:00:02:00,bow", 2, 3, 5, None),
        ("Steps,,0:00:01.0,1.0,1000,00:00:01:00,0:00:02.0,2.0,2000,00:00:02:00,bow", 2, 6, 10, None),
        ("Steps,,1.0,2.0,3.0,4.0,bow", 2, 3, 4, None),  # one spelling cannot come twice
    ],
)
def test_elans_export_without_a_header_is_read_in_its_most_exact_spelling(grid, row, start, end, label, unit):
    assert grid(row).as_from_elan() == LabelColumns(start=start, end=end, labels=(label,), tier=0, unit=unit)


@pytest.mark.parametrize(
    "lines",
    [
        ["a,b,c,d", "Steps,1.0,2.0,bow"],
        ["1,1.0,2.0,bow"],
        ["Steps,a,b,1.0,2.0,bow"],
        ["Steps,1.0,2.0"],
        ["Steps,1.0,a,2.0,bow"],
        ["Steps,1.0,0:02.0,bow"],
        ["Begin Time - msec,End Time - msec,File", "1,2,a.eaf"],
    ],
)
def test_what_elan_does_not_export(grid, lines):
    assert grid(*lines).as_from_elan() is None


def test_under_elans_header_every_other_column_is_a_tier_whatever_its_name(grid):
    found = grid("Begin Time - msec,End Time - msec,Duration - msec,Notes,Subject,File", "1,2,1,a,b,c.eaf")
    assert found.as_from_elan() == LabelColumns(start=0, end=1, labels=(3, 4))


def test_what_is_said_overrules_the_guess_one_column_at_a_time(grid):
    table, guessed = (
        grid("1,2,3,bow,slow", "4,5,6,turn,fast"),
        {"start": "1", "end": "2", "tier": "", "code": "bow"},
    )
    assert cells(table, note=4)[0] == guessed | {"note": "slow"}
    assert cells(table, start="3")[0] == guessed | {"start": "3"}
    assert cells(table, end=2)[0] == guessed | {"end": "3"}
    assert cells(table, tier=4)[0] == guessed | {"tier": "slow"}
    assert cells(table, duration=2)[0] == {"start": "1", "duration": "3", "tier": "", "code": "bow"}


def test_known_titles_give_their_units_and_their_columns_unless_those_are_put_to_other_use(grid):
    table = grid("end_ms,length,確信度,memo,status,label", "1,2,0.5,slow,x,bow")
    known = {"start_ms": "1", "duration": "2", "confidence": "0.5"}
    assert cells(table, start="End ms", duration="length") == [known | {"note": "slow", "code": "bow"}]
    assert cells(table, start=0, duration=1, labels=("memo",)) == [known | {"tier": "memo", "code": "slow"}]


def test_a_note_or_a_time_takes_no_unit_from_a_title_that_has_none_for_it(grid):
    table = grid("decided_at,b,start_s", "1,2,x")
    assert cells(table, start=0, end=1, note=2) == [{"start": "1", "end": "2", "note": "x"}]


def test_each_of_several_columns_of_labels_is_a_tier_of_its_title_or_number(grid):
    table = grid("a,b,label,", "1,2,bow,lift", "a,b,label,", "3,4,,drop")
    rows = table.rows(LabelColumns(labels=(2, 3)))
    assert [(row.line, row.cells["tier"], row.cells["code"]) for row in rows] == [
        (2, "label", "bow"),
        (2, "4", "lift"),
        (4, "4", "drop"),
    ]


def test_a_single_column_of_labels_keeps_its_empty_cells(grid):
    assert [row["code"] for row in cells(grid("1,2,bow", "3,4,"), labels=(2,))] == ["bow", ""]


def test_a_repeat_of_the_titles_is_passed_over_in_a_table_without_labels_too(grid):
    table = grid("a,b", "1,2", "a,b", "3,4", "5,6")
    assert [row["start"] for row in cells(table, start=0, end=1)] == ["1", "3", "5"]


@pytest.mark.parametrize("said", [{"start": 0}, {"end": 0}])
def test_a_start_and_an_end_are_needed(grid, path, said):
    with refused(path, "say which column is the start"):
        cells(grid("a", "b"), **said)


@pytest.mark.parametrize("name", ["0", "4", "?", "d"])
def test_a_column_that_is_not_there_is_refused_with_those_that_are(grid, path, name):
    with refused(path, f"no column “{name}”; the columns are 1 a, 2, 3 c"):
        cells(grid("a,,c", "1,2,bow"), labels=(name,))


def test_a_unit_alone_names_no_column():
    said = LabelColumns(unit=TimeUnit.FRAMES)
    assert not said.names_any
    assert replace(said, note=0).names_any and replace(said, labels=(0,)).names_any


def test_the_refusal_lists_no_more_than_40_columns(grid):
    with pytest.raises(FileError, match=r"39, 40$"):
        cells(grid(",".join("1" * 41)), labels=("d",))


def test_elans_spellings_are_taken_from_the_row_with_the_most_times(grid):
    full = "Steps,,0:00:01.0,1.0,0:00:02.0,2.0,bow"
    found = grid(full, "Steps,,,,,,unaligned", full).as_from_elan()
    assert found == LabelColumns(start=2, end=4, labels=(6,), tier=0)
