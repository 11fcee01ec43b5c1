import json
from dataclasses import replace

import pytest

from buyofu_studio.notation import edits
from buyofu_studio.project.commands import codes, runs, takes
from buyofu_studio.project.document import Change, Document, Recording
from buyofu_studio.segmentation.settings import Settings
from tests.support import dancers, spelled


def made(document, change):
    return document.after(document.with_tidying(change))


def run(document, take=1, shared_codes=True, **settings):
    return made(
        document,
        runs.adopt(document, runs.analyse(document, take, Settings(**settings), shared_codes=shared_codes)),
    )


@pytest.fixture(scope="module")
def proposed():
    return run(made(Document(), takes.add_take(Document(), "woman", Recording(dancers()[0].motion))))


def test_the_same_run_gives_the_same_proposal_with_the_same_letters_and_colours(proposed):
    again = run(proposed)
    assert (again.tiers, dict(again.codes)) == (proposed.tiers, dict(proposed.codes))


def test_a_proposal_records_its_settings(proposed):
    origin = run(proposed, method="som", count=7).heads[1].origin
    assert Settings.from_dict(json.loads(origin)) == Settings(method="som", count=7)


def test_a_name_and_a_merge_survive_a_run(proposed):
    document = made(proposed, codes.rename_code(proposed, 1, "掘って"))
    document = made(document, codes.merge_codes(document, [3], 2))
    again = run(document)
    for name in ("掘って", "B"):
        assert [n == name for n in spelled(again)] == [n == name for n in spelled(document)]


def test_decisions_survive_a_run_of_another_method_and_scale(proposed):
    segments = proposed.tiers[1].segments
    document = made(proposed, Change("", {1: edits.accept(segments[2:4])}))
    document = made(document, Change("", {1: edits.reject(segments[6:7])}))
    tier = run(document, method="som", scale=8).tiers[1]
    assert [s for s in tier.segments if s.is_decided] == [
        s for s in document.tiers[1].segments if s.is_decided
    ]
    assert sum(segment.length for segment in tier.segments) == tier.frame_count


def test_an_edit_made_during_a_run_is_kept(proposed):
    analysis = runs.analyse(proposed, 1, Settings(scale=8))
    document = made(proposed, codes.give_code(proposed, 1, proposed.tiers[1].segments[:1], "出だし"))
    assert spelled(made(document, runs.adopt(document, analysis)))[0] == "出だし"


def test_another_take_shares_codes_only_when_asked(proposed):
    slower = replace(dancers()[0].motion, fps=57.0)
    document = made(proposed, takes.add_take(proposed, "again", Recording(slower)))
    shared, alone = spelled(run(document, 2), 2), spelled(run(document, 2, shared_codes=False), 2)
    assert sum(name in spelled(proposed) for name in shared) >= 0.8 * len(shared)
    assert not set(alone) & set(spelled(proposed))
