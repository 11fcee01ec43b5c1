from itertools import pairwise

import numpy as np
import pytest

from buyofu_studio import read_segments, write_motion
from buyofu_studio.archive.batch import Batch
from buyofu_studio.demo.janken import janken
from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.motions.options import AS_WRITTEN
from buyofu_studio.notation import edits
from buyofu_studio.progress import silent
from buyofu_studio.project.commands import codes, regrouping, runs, takes, teaching, turns
from buyofu_studio.project.document import Change, Document, Recording
from buyofu_studio.project.items.cycles import cycles_of
from buyofu_studio.segmentation.settings import Settings
from tests.segmentation.forms import form
from tests.support import dancers, spelled


def made(document, change):
    return document.after(document.with_tidying(change))


def run(document, take=1, **settings):
    return made(document, runs.adopt(document, runs.analyse(document, take, Settings(**settings))))


def cut(motion, document=None):
    document = document or Document()
    return run(made(document, takes.add_take(document, "take", Recording(motion))), len(document.takes) + 1)


def edited(document, edit):
    return made(document, Change("", {1: edit(document.tiers[1])}))


def carried(document, frame):
    return made(document, turns.adopt(document, turns.carry_turn(document, 1, frame, silent)))


def regrouped(document, variety, tier=1):
    return made(document, regrouping.adopt(document, regrouping.regroup(document, tier, variety)))


@pytest.fixture(scope="module")
def proposed():
    return cut(dancers()[0].motion)


def test_a_reviewed_turn_reaches_the_others_with_its_merges_and_moved_boundaries(proposed):
    document = edited(proposed, lambda tier: edits.merge(tier, *tier.segments[6:8], tier.segments[6]))
    document = edited(
        document, lambda tier: edits.move_boundary(tier, tier.segments[8].end, tier.segments[8].end - 40)
    )
    # The playhead has gone on into the next turn, which nobody has looked at.
    document = carried(document, document.tiers[1].segments[11].start)
    segments = document.tiers[1].segments
    assert spelled(document) == list("ACDEF") * 4
    assert all(segment.is_decided for segment in segments)
    assert [a.end for a, b in pairwise(segments)] == [b.start for a, b in pairwise(segments)]
    assert [s.end for s in segments[2::5]] == pytest.approx(
        [step[1] - 40 for step in dancers()[0].steps[3::6]], abs=9
    )


def test_carrying_never_replaces_a_decision(proposed):
    document = made(proposed, codes.give_code(proposed, 1, proposed.tiers[1].segments[14:15], "別の振り"))
    document = edited(document, lambda tier: edits.accept(tier.segments[:1]))
    after = carried(document, 0)
    assert after.tiers[1].segments[14] == document.tiers[1].segments[14]
    assert spelled(after) == spelled(document)


def test_a_step_that_is_danced_otherwise_in_a_turn_is_left_for_review():
    document = cut(form("LRLULB" * 2 + "LRLRLB" + "LRLULB", 1)[0])
    segments = carried(document, 0).tiers[1].segments
    assert [place for place, segment in enumerate(segments) if not segment.is_decided] == [15]
    assert segments[15].confidence < 0.5


def test_a_marked_cycle_replaces_the_found_one_and_outlives_a_run(proposed):
    segments = proposed.tiers[1].segments
    cycle = turns.marked_cycle(proposed, 1, (segments[2].start, segments[7].end), silent)
    document = run(made(proposed, turns.add_cycle(proposed, 1, cycle)), scale=3)
    assert cycles_of(document, 1) == (cycle,)
    assert cycle.turns[:3] == tuple((segments[n].start, segments[n + 5].end) for n in (2, 8, 14))


def test_codes_get_fewer_and_more_while_the_cuts_stay(proposed):
    tiers = [regrouped(proposed, variety).tiers[1].segments for variety in range(-5, 6)]
    counts = [len({segment.code for segment in segments}) for segments in tiers]
    assert counts == sorted(counts)
    assert counts[0] < counts[5] == 6 < counts[-1]
    assert {tuple(s.end for s in segments) for segments in tiers} == {tuple(s.end for s in tiers[5])}
    assert tiers[5] == proposed.tiers[1].segments


def test_regrouping_comes_back_and_is_recorded(proposed):
    fewer = regrouped(proposed, -5)
    assert fewer.heads[1].settings.variety == -5
    again = spelled(regrouped(fewer, 0))
    assert again == again[:6] * 4
    assert len(set(again)) == 6


def test_named_and_reviewed_codes_keep_their_segments(proposed):
    document = edited(
        made(proposed, codes.rename_code(proposed, 1, "掘って")), lambda t: edits.accept(t.segments[1:2])
    )
    for variety in (-5, 5):
        names = spelled(regrouped(document, variety))
        assert (names[::6], names[1::6]) == (["掘って"] * 4, ["B"] * 4)
    with pytest.raises(BuyofuError, match="nothing to regroup"):
        regrouping.regroup(edited(document, lambda tier: edits.accept(tier.segments[:6])), 1, 1)


def test_regrouping_one_take_leaves_the_other_and_keeps_their_shared_codes(proposed):
    document = cut(dancers()[1].motion, proposed)
    assert spelled(regrouped(document, 0, tier=2), 2) == spelled(document, 1) == list("ABCDEF") * 4
    assert regrouped(document, -5, tier=2).tiers[1] == document.tiers[1]


def test_teaching_keeps_what_it_does_not_recognise(proposed):
    document = made(proposed, codes.give_code(proposed, 1, proposed.tiers[1].segments[1:2], "担いで"))
    labelling = teaching.label_take(document, 1, "whole_body", silent)
    taught = made(document, teaching.adopt(document, "", [labelling]))
    assert spelled(taught) == ["A", "担いで", *"CDEF"] * 4
    ends = ([segment.end for segment in one.tiers[1].segments] for one in (taught, proposed))
    assert np.abs(np.subtract(*ends)).max() <= 15  # a quarter of a second


def test_teaching_passes_over_a_take_that_is_only_a_hand(proposed):
    document = made(proposed, takes.add_take(proposed, "hand", Recording(janken().motion)))
    assert teaching.teachable_takes(document, "whole_body") == [1]
    assert teaching.teachable_takes(document, "right_hand") == [2]


def test_a_batch_writes_the_turns_only_when_asked(tmp_path):
    write_motion(dancers()[0].motion, file := tmp_path / "dance.bvh")
    for asked, notes in ((False, []), (True, [f"Cycle 1, turn {n}" for n in (1, 2, 3, 4)])):
        batch = Batch(target := tmp_path / f"{asked}.buyofu", Settings(turns=asked), shared_codes=False)
        batch.add(file.name, batch.work(AS_WRITTEN)(file, silent))
        batch.write(silent)
        assert [row.note for row in read_segments(target) if row.tier == "Turns"] == notes
