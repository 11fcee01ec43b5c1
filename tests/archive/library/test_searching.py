import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio import read_motion, write_motion
from buyofu_studio.archive.library.indexing import index
from buyofu_studio.archive.library.records import Hit
from buyofu_studio.archive.library.searching import Searcher, load
from buyofu_studio.demo.janken import janken
from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.project.commands.codes import rename_code
from buyofu_studio.project.storage.store import Store
from tests.support import dancers, document_with, short_motion


@pytest.fixture(scope="module")
def searcher(tmp_path_factory):
    """Of a long take, a hand, and a project coded 送り足, "big turn", 送り足, C."""
    folder = tmp_path_factory.mktemp("archive")
    write_motion(dancers()[0].motion, folder / "long.bvh")
    write_motion(janken().motion.cut(0, 60), folder / "hand.bvh")
    document = document_with("ABAC")
    for code, name in zip(list(document.codes), ["送り足", "Big turn"], strict=False):
        document = document.after(rename_code(document, code, name))
    Store.create(folder / "bon.buyofu", document).close()
    assert index(folder / "all.buyofulib", [folder], jobs=1).failures == ()
    return Searcher(folder / "all.buyofulib")


@pytest.mark.parametrize("method", ["auto", "som"])
def test_each_clip_finds_itself_first(library, archive, method):
    index(library, [archive], jobs=1)
    for path in [archive / "a.bvh", archive / "inner" / "c.bvh"]:
        motion = read_motion(path)
        hits = Searcher(library).by_example([(motion, 0, len(motion))], method=method)
        assert (len(hits), hits[0].path, hits[0].start, hits[0].end) == (3, path, 0, len(motion))
        assert hits[0].score > hits[1].score >= hits[2].score


@pytest.mark.parametrize("steps", [1, 4])
def test_a_short_query_finds_its_place_in_a_long_take(searcher, steps):
    dancer = dancers()[0]
    start, end = dancer.steps[5][0], dancer.steps[4 + steps][1]
    hits = searcher.by_example([(dancer.motion, start, end)], top=8)
    errors = [max(abs(hit.start - start), abs(hit.end - end)) for hit in hits if hit.name == "long.bvh"]
    assert min(errors) <= 0.15 * dancer.motion.fps
    assert len({hit.id for hit in hits}) == len(hits) > 1
    once = searcher.by_example([(dancer.motion, start, end)], once_each=True)
    assert [hit.name for hit in once].count("long.bvh") == 1


def test_a_place_marked_right_rises(searcher):
    query = [(dancers()[1].motion, *dancers()[1].steps[2][:2])]
    before = [hit for hit in searcher.by_example(query, top=12) if hit.name == "long.bvh"]
    after = {hit.id: hit.score for hit in searcher.by_example(query, right=[before[-1].id])}
    assert after[before[-1].id] > before[-1].score


def test_previews_show_the_frames_of_their_hits(searcher):
    hits = searcher.by_example([(dancers()[0].motion, 300, 400)])
    for hit in {hit.name: hit for hit in hits}.values():
        motion, preview = load(hit), hit.preview
        assert preview.seconds == pytest.approx((hit.end - hit.start) / hit.fps, abs=0.15)
        assert preview.body.is_human == motion.body.is_human
        real = motion.body.to_stage(motion.points(np.array([hit.start])))[0, list(motion.body.roles.values())]
        shown = preview.points()[0, list(preview.body.roles.values())]
        assert shown - shown[0] == pytest.approx(real - real[0], abs=0.08)


@pytest.mark.parametrize(
    ("text", "frames"),
    [
        ("送り足", [(0, 30), (60, 90)]),
        ("ＢＩＧ turn", [(30, 60)]),
        ("「big turn」　送り足 ｃ", [(30, 120)]),
        ("送り足 C", [(60, 120)]),
        ("C 送り足", []),
        (" ", []),
    ],
)
def test_codes_and_their_sequences_are_found(searcher, text, frames):
    hits = searcher.by_codes(text)
    assert sorted((hit.start, hit.end) for hit in hits) == frames
    assert all(hit.take == "dance.bvh" and len(load(hit)) == 120 for hit in hits)


@given(st.text(st.sampled_from("「」\"' C%_\0\ud800送り足")))
def test_any_text_is_searched_or_refused_in_words(searcher, text):
    try:
        assert all(hit.name == "dance.bvh" for hit in searcher.by_codes(text))
    except BuyofuError as error:
        assert "not closed" in str(error)


def test_a_recording_that_has_changed_is_not_opened_at_the_wrong_frames(library, archive):
    index(library, [archive / "a.bvh"], jobs=1)
    [hit] = Searcher(library).by_example([(short_motion(), 0, 120)])
    write_motion(short_motion(7), hit.path)
    with pytest.raises(FileError, match="update the library"):
        load(hit)


def test_an_empty_library_has_no_hits(library, tmp_path):
    index(library, [tmp_path], jobs=1)
    assert Searcher(library).by_example([(short_motion(), 0, 120)]) == []


def test_the_likeness_shown_keeps_the_order_and_the_threshold_and_spreads_the_best():
    scores = (0.2, 0.6, 0.99, 0.999, 0.9999, 1)
    hits = [Hit(0, "", None, None, 0, 1, 1, 30, score, None, None) for score in scores]
    assert [round(100 * hit.likeness) for hit in hits] == [20, 60, 88, 95, 97, 100]
