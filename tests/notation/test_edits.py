import pytest

from buyofu_studio.errors import BuyofuError
from buyofu_studio.notation import Code, Codebook, Segment, Splice, Status, Tier, edits
from buyofu_studio.notation.codes import PALETTE, tidy_name

FIRST, SECOND, THIRD = Segment(0, 10, 1), Segment(10, 20, 2, note="low"), Segment(30, 40, 1, note="fan")
TIER = Tier(50, (FIRST, SECOND, THIRD))


def shape(splice, tier=TIER):
    return [(segment.start, segment.end, segment.code) for segment in tier.spliced(splice).segments]


@pytest.mark.parametrize(
    "splice",
    [
        Splice((), (Segment(5, 12, 1),)),
        Splice((), (Segment(45, 51, 1),)),
        Splice((), (Segment(25, 25, 1),)),
        Splice((Segment(0, 9, 1),), ()),
    ],
)
def test_a_splice_that_does_not_fit_is_refused(splice):
    with pytest.raises(ValueError):
        TIER.spliced(splice)


@pytest.mark.parametrize("status", [Status.PROPOSED, Status.ACCEPTED, Status.EDITED])
def test_split_leaves_no_half_as_a_reviewed_example_and_the_cut_outlives_a_run(status):
    tier = Tier(30, (Segment(10, 20, 2, status, note="low"),))
    tier = tier.spliced(edits.split(tier, 14))
    assert tier.segments == (Segment(10, 14, None, Status.EDITED, note="low"), Segment(14, 20, 2))
    again = tier.spliced(edits.propose(tier, [Segment(0, 30, 3)], 0))
    assert [segment.start for segment in again.segments] == [0, 10, 14]


@pytest.mark.parametrize("frame", [10, 25])
def test_split_needs_the_inside_of_a_segment(frame):
    with pytest.raises(BuyofuError, match="inside a segment"):
        edits.split(TIER, frame)


def test_merge_closes_a_gap_and_keeps_every_note():
    assert edits.merge(TIER, SECOND, THIRD, THIRD).added == (
        Segment(10, 40, 1, Status.EDITED, note="low\nfan"),
    )


@pytest.mark.parametrize(
    ("boundary", "to", "expected"),
    [
        (10, 13, [(0, 13, 1), (13, 20, 2), (30, 40, 1)]),
        (10, 99, [(0, 19, 1), (19, 20, 2), (30, 40, 1)]),
        (20, 99, [(0, 10, 1), (10, 30, 2), (30, 40, 1)]),
        (30, 0, [(0, 10, 1), (10, 20, 2), (20, 40, 1)]),
        (40, 99, [(0, 10, 1), (10, 20, 2), (30, 50, 1)]),
        (0, 4, [(4, 10, 1), (10, 20, 2), (30, 40, 1)]),
    ],
)
def test_a_boundary_moves_until_it_meets_something(boundary, to, expected):
    assert shape(edits.move_boundary(TIER, boundary, to)) == expected


@pytest.mark.parametrize(("selected", "statuses"), [((), "ep"), ((SECOND,), "pe")])
def test_moving_a_boundary_leaves_an_unreviewed_neighbour_unreviewed(selected, statuses):
    assert "".join(s.status[0] for s in edits.move_boundary(TIER, 10, 12, selected).added) == statuses


def test_drawing_makes_room():
    assert shape(edits.draw(TIER, 3, 6, 7))[:3] == [(0, 3, 1), (3, 6, 7), (6, 10, 1)]
    assert edits.draw(TIER, 5, 35, 7).added[0].note == "low"


def test_a_note_protects_a_proposed_segment_from_the_next_run():
    assert edits.annotate(FIRST, "slowly").added[0].is_decided


def test_a_proposal_flows_round_decided_segments_and_leaves_no_sliver():
    tier = Tier(100, (Segment(0, 42, 1), Segment(42, 60, 2, Status.ACCEPTED), Segment(60, 100, 1)))
    proposed = [Segment(0, 40, 5), Segment(40, 62, 6), Segment(62, 100, 7)]
    assert shape(edits.propose(tier, proposed, shortest=5), tier) == [(0, 42, 5), (42, 60, 2), (60, 100, 7)]


def test_fresh_codes_skip_used_names_and_colours():
    fresh = Codebook([Code(4, "Ａ", PALETTE[0]), Code(2, "C", PALETTE[1])]).fresh_codes()
    assert [next(fresh), next(fresh)] == [Code(5, "B", PALETTE[2]), Code(6, "D", PALETTE[3])]


def test_names_match_across_full_and_half_width():
    assert Codebook([Code(1, "ステップ1", "#000000")]).named("ｽﾃｯﾌﾟ１").id == 1


def test_a_name_is_one_line_that_a_file_can_hold():
    assert tidy_name("　送り\n足\0\udc80 ") == "送り 足?"
    with pytest.raises(BuyofuError):
        tidy_name("　 ")


def test_a_new_code_does_not_take_a_named_codes_colour_while_letters_use_the_others():
    lettered = [Code(n + 2, f"X{n}", colour) for n, colour in enumerate(PALETTE[1:])]
    assert (
        next(Codebook([Code(1, "回る", PALETTE[0], curated=True), *lettered]).fresh_codes()).colour
        != PALETTE[0]
    )
