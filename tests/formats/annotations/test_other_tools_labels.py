import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations.annotation_files import read_annotation_file
from buyofu_studio.formats.annotations.label_columns import LabelColumns, TimeUnit, UnclearColumnsError
from tests.formats.annotations.small_labels import BOTH, FORMS, TEXTGRID, TWO_LANGUAGES, UNCLEAR, tiers
from tests.formats.text.files import saved_workbook


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_labels(labels, form, encoding):
    assert list(tiers(labels(FORMS[form], encoding)).values()) == [BOTH]


def test_elan_with_a_column_for_each_tier(labels):
    text = "Begin Time - ss.msec\tEnd Time - ss.msec\tSteps\tArms\n1.0\t2.0\tbow\t\n2.5\t4.0\tturn\t1\n"
    assert tiers(labels(text)) == {"Steps": BOTH, "Arms": [(25, 40, "1")]}


def test_an_elan_label_may_be_a_number_or_begin_with_a_quote(labels):
    assert tiers(labels("Count\t\t1.0\t2.0\t1\nCount\t\t2.5\t4.0\t2\n")) == {
        "Count": [(10, 20, "1"), (25, 40, "2")]
    }
    assert tiers(labels('Words\t\t1.0\t2.0\t"Hai\n')) == {"Words": [(10, 20, '"Hai')]}


def test_what_is_assumed_or_left_out_is_said(labels):
    assert "Claps" in labels(TEXTGRID).warnings[0]
    assert labels(FORMS["timecode"]).warnings == (
        "the timecode was read at 30 frames a second",
        "the timecode was counted from 01:00:00:00",
    )
    assert tiers(labels(FORMS["timecode"], timecode_fps=50))[""][1] == (23, 40, "turn")
    assert "line 8" in labels(FORMS["boris events"] + "5.0,A,jump,START\n").warnings[0]


def test_unclear_columns_are_asked_about_and_then_read_as_said(labels):
    with pytest.raises(UnclearColumnsError) as caught:
        labels(UNCLEAR)
    assert caught.value.rows[:2] == [
        ["番号", "手", "足", "はじまり", "おしまい"],
        ["1", "bow", "", "1,0", "2,0"],
    ]
    assert tiers(labels(UNCLEAR, start="はじまり", end="5", labels=("手", 2))) == {
        "手": BOTH,
        "足": [(25, 40, "lift")],
    }
    with pytest.raises(FileError, match="no column “頭”; the columns are 1 番号, 2 手"):
        labels(UNCLEAR, labels=("頭",))


def test_a_table_with_no_header_and_a_said_unit(labels):
    said = {"start": "2", "duration": "3", "labels": ("1",), "unit": TimeUnit.FRAMES}
    assert tiers(labels("bow,10,10\nturn,25,15\n", **said)) == {"": BOTH}
    assert tiers(labels("10\t20\tbow\n25\t40\tturn\n", unit=TimeUnit.FRAMES)) == {"": BOTH}


def test_the_window_asks_where_a_command_goes_on_without_labels(labels):
    text = "start_s,end_s,振り\n1,2,bow\n"
    assert tiers(labels(text)) == {"": [(10, 20, "")]}
    with pytest.raises(UnclearColumnsError) as caught:
        labels(text, asks=True)
    assert caught.value.guess == LabelColumns(start=0, end=1, labels=(2,))


def test_a_vocabulary_in_two_languages_is_one_set_of_codes(labels):
    found = labels(TWO_LANGUAGES)
    assert [(code.name, code.note) for code in found.codes] == [("bow", "礼")]
    assert list(tiers(found).values()) == [BOTH[:1]] * 3


def test_a_merged_cell_belongs_to_each_of_its_rows(tmp_path):
    rows = [["tier", "start_s", "end_s", "label"], ["Arms", 1, 2, "bow"], [None, 2.5, 4, "turn"]]
    saved_workbook(tmp_path / "labels.xlsx", merged=["A2:A3"], Steps=rows)
    assert tiers(read_annotation_file(tmp_path / "labels.xlsx", 10, 80)) == {"Arms": BOTH}


SPELLINGS = [
    lambda ms: f"00:{ms // 60_000:02d}:{ms % 60_000 / 1000:06.3f}",
    lambda ms: f"{ms / 1000}",
    str,
]


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(
    st.lists(
        st.tuples(st.integers(0, 900), st.integers(1, 90), st.sampled_from(["礼", "7", "a, b", "1:2"])),
        min_size=1,
        max_size=4,
    ),
    st.sets(st.sampled_from(range(3)), min_size=1),
    st.booleans(),
)
def test_any_elan_export_reads_back(labels, written, spellings, has_duration):
    def row(start, length, text):
        times = (start, start + length, length)[: 2 + has_duration]
        return "\t".join(
            ["Steps", "", *(SPELLINGS[n](100 * t) for t in times for n in sorted(spellings)), text]
        )

    found = labels("\n".join(row(*label) for label in written))
    assert tiers(found) == {"Steps": [(start, start + length, text) for start, length, text in written]}
