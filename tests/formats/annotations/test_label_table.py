import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations import Annotation, AnnotationTier
from buyofu_studio.formats.annotations.label_columns import LabelColumns, UnclearColumnsError
from buyofu_studio.notation import Signature, Status, TierKind
from tests.formats.annotations.small_labels import BOTH, tiers
from tests.formats.text.files import refused

NO_CODES = "no column is named code or label, so the segments have no codes"


def left_out(*lines):
    return tuple(f"line {line}: left out, as it has no start or no end" for line in lines)


def test_each_take_and_tier_gets_its_rows_with_all_that_is_said_of_them(labels):
    found = labels(
        "take,tier,start_frame,end_frame,code,status,confidence,note,tier_kind,decided_by,decided_at\n"
        "a,Arms,10,20,bow,Edited,0.5,slow,steps,Hana,2024-08-15T18:30+09:00\n"
        "b,Arms,10,20,,,,hai,text,,\n"
        "a,Arms,25,40,turn,,,,steps,,\n"
    )
    steps = Annotation(10, 20, "bow", Status.EDITED, 0.5, "slow"), Annotation(25, 40, "turn")
    assert found.tiers == (
        AnnotationTier("Arms", steps, take="a", kind=TierKind.STEPS),
        AnnotationTier("Arms", (Annotation(10, 20, "", note="hai"),), take="b", kind=TierKind.TEXT),
    )
    first = found.tiers[0].annotations[0]
    assert (first.place, first.signature) == ("line 2", Signature("Hana", "2024-08-15T09:30:00Z"))
    assert found.warnings == ()


def test_a_tier_turned_into_text_has_its_labels_in_its_notes():
    labelled = Annotation(1, 2, "hai", note="loud"), Annotation(2, 3, "yoi", Status.PROPOSED)
    worded = (
        Annotation(1, 2, "", Status.ACCEPTED, note="hai\nloud"),
        Annotation(2, 3, "", Status.PROPOSED, note="yoi"),
    )
    assert AnnotationTier("Song", labelled).as_text() == AnnotationTier("Song", worded, kind=TierKind.TEXT)


@pytest.mark.parametrize(
    ("cell", "confidence"), [("0", 0), ("1", 1), ("", 1), ("25%", 0.25), ("１００％", 1)]
)
def test_confidence_is_a_share_or_a_percentage(labels, cell, confidence):
    (tier,) = labels(f"start_s,end_s,code,confidence\n1,2,bow,{cell}\n").tiers
    assert tier.annotations[0].confidence == confidence


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("confidence", "1.1"),
        ("confidence", "-0.1"),
        ("confidence", "101%"),
        ("confidence", "high"),
        ("status", "done"),
    ],
)
def test_an_impossible_confidence_or_status_is_refused(labels, path, column, cell):
    with refused(path, f'{column} is "{cell}"', 2):
        labels(f"start_s,end_s,code,{column}\n1,2,bow,{cell}\n")


def test_a_header_alone_is_no_labels(labels):
    found = labels("start_s,end_s\n")
    assert (found.tiers, found.warnings) == ((), ())


def test_rows_that_lack_a_time_and_a_last_row_of_totals_are_left_out(labels):
    found = labels("code,start_s,end_s\nbow,1,2\njump,,2\nturn,2.5,4\nhop,4,\n合計,3.5,6\n")
    assert tiers(found) == {"": BOTH}
    assert found.warnings == ("line 6: left out, as it is a row of totals", *left_out(3, 5))


@pytest.mark.parametrize(
    ("seconds", "warns"), [("1.09,1.91", False), (",", False), ("1,2.15", True), ("0.85,", True)]
)
def test_frames_count_and_seconds_more_than_a_frame_away_are_reported(labels, seconds, warns):
    found = labels(f"start_s,end_s,start_frame,end_frame,code\n{seconds},10,20,bow\n")
    assert tiers(found) == {"": BOTH[:1]}
    assert found.warnings == ("line 2: the frames were used, but the seconds disagree",) * warns


@pytest.mark.parametrize(
    ("header", "rows", "warns"),
    [
        ("start_frame,end_frame", ["0,9", "10,19", "20,29"], True),
        ("start_frame,end_frame", ["0,9", "10,20", "20,29"], False),
        ("start_s,end_s", ["0,0.9", "1,1.9"], False),
    ],
)
def test_ends_that_look_inclusive_are_reported(labels, header, rows, warns):
    found = labels(f"code,{header}\n" + "".join(f"bow,{row}\n" for row in rows))
    assert ["one frame is left" in warning for warning in found.warnings] == [True] * warns


@pytest.mark.parametrize("column", ["Status", "Behavior type"])
def test_boris_events_are_paired_within_each_subject_and_behaviour(labels, column):
    events = [
        "1,A,bow,START",
        "1.5,B,bow,START",
        "2,A,bow,STOP",
        "2.5,A,turn,START",
        "3,B,bow,STOP",
        "4,A,turn,STOP",
    ]
    found = labels("\n".join([f"Time,Subject,Behavior,{column}", *events]))
    assert (tiers(found), found.warnings) == ({"A": BOTH, "B": [(15, 30, "bow")]}, ())


def test_boris_events_without_a_partner_are_left_out(labels):
    events = ["0,hop,STOP", "0.5,bow,START", "1,bow,START", "1.5,clap,POINT", "2,bow,STOP", "3,turn,START"]
    found = labels("\n".join(["Time,Behavior,Status", *events]))
    assert (tiers(found), found.warnings) == ({"": BOTH[:1]}, left_out(2, 3, 5, 7))


def test_a_column_of_times_beside_starts_and_ends_makes_no_list_of_events(labels):
    assert tiers(labels("time,start_s,end_s,code\n9,1,2,bow\n")) == {"": BOTH[:1]}


def test_a_table_without_labels_is_read_with_a_warning_where_there_is_nothing_to_ask(labels):
    found = labels("start_s,end_s\n1,2\n", asks=True)
    assert (tiers(found), found.warnings) == ({"": [(10, 20, "")]}, (NO_CODES,))


def test_a_guessed_encoding_is_told_once_though_the_table_is_read_twice(labels):
    warnings = labels("start_s,end_s,備考\n1,2,礼\n", "cp932").warnings
    assert ["cp932" in warning for warning in warnings] == [True, False]


def test_nothing_is_asked_if_the_labels_are_named(labels):
    assert tiers(labels("start_s,end_s,code\n1,2,bow\n", asks=True)) == {"": BOTH[:1]}


def test_unknown_titles_are_asked_about_only_if_two_columns_hold_times(labels):
    with pytest.raises(UnclearColumnsError, match=r"line 1: .*, or say which column is which") as caught:
        labels("a,b,c\n1,2,bow\n")
    assert caught.value.guess == LabelColumns(start=0, end=1, labels=(2,))
    with pytest.raises(FileError, match="needs a header") as caught:
        labels("a,b\n1,bow\n")
    assert not isinstance(caught.value, UnclearColumnsError)
