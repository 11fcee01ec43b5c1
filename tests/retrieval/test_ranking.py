import csv

import numpy as np
import pytest

from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.motion.retargeting.retarget import retarget
from buyofu_studio.retrieval.keys.describing import key_of
from buyofu_studio.retrieval.keys.layout import KEY_SIZE
from buyofu_studio.retrieval.keys.methods import SEARCH_METHODS
from buyofu_studio.retrieval.keys.ranking import Ranker


def clustered(count):
    """Synthetic keys: row `n` belongs to cluster `n % 4`."""
    random = np.random.default_rng(0)
    centres = random.normal(size=(4, KEY_SIZE))
    return (centres[np.arange(count) % 4] + 0.5 * random.normal(size=(count, KEY_SIZE))).astype(np.float32)


@pytest.mark.parametrize("method", SEARCH_METHODS)
@pytest.mark.parametrize("count", [1, 2, 5, 12, 100, 1000])
def test_a_clip_finds_itself_and_then_its_cluster(method, count):
    keys = clustered(count)
    scores = Ranker(method, keys).scores(keys[0])
    assert scores.argmax() == 0
    assert scores[0] == pytest.approx(1, abs=1e-4)
    assert 0 <= scores.min() <= scores.max() <= 1
    assert set(np.argsort(-scores)[: len(keys[::4])]) == set(range(0, count, 4))


@pytest.mark.parametrize("part", PARTS)
def test_a_library_of_copies_is_all_alike(part):
    keys = np.tile(clustered(1), (40, 1))
    assert Ranker("auto", keys).scores(keys[0], part=part) == pytest.approx(np.ones(40), abs=1e-4)


def test_an_empty_library_has_no_scores():
    assert len(Ranker("auto", clustered(0)).scores(clustered(1)[0])) == 0


def test_the_som_score_is_the_cosine_without_its_sign():
    keys = np.array([[1, 0], [-1, 0], [0, 1], [-0.6, 0.8]])
    assert Ranker("som", keys).scores(keys[0]) == pytest.approx([1, 1, 0, 0.6])


@pytest.mark.parametrize("method", SEARCH_METHODS)
def test_marks_move_their_whole_cluster(method):
    keys = clustered(100)
    ranker, between = Ranker(method, keys), keys[0] + keys[1]
    plain, marked = ranker.scores(between), ranker.scores(between, right=[2], wrong=[1])
    assert (marked[2::4] > plain[2::4]).all()
    assert marked[1::4].max() < marked[::4].min()
    assert (marked[2], marked[1]) == (1, 0)


def test_several_occurrences_each_count():
    keys = clustered(100)
    ranker = Ranker("auto", keys)
    each = np.maximum(ranker.scores(keys[0]), ranker.scores(keys[1]))
    assert ranker.scores(keys[:2]) == pytest.approx(each, abs=1e-4)


def test_other_keys_score_as_they_would_in_the_library():
    keys = clustered(6000)
    ranker = Ranker("auto", keys[:100])
    scores = ranker.scores_of(keys, keys[0])
    assert scores[:100:4] == pytest.approx(ranker.scores(keys[0])[::4], abs=1e-4)
    assert set(np.argsort(-scores)[:1500]) == set(range(0, 6000, 4))


def test_real_clips_are_found_across_partners_and_rigs(data):
    rows, motions = [], []
    for folder in (data / "library", data / "library_other_rig"):
        listed = list(csv.DictReader((folder / "labels.csv").read_text("utf-8").splitlines()))
        rows += listed
        motions += [read_motion(folder / row["file"]) for row in listed]
    keys = np.array([key_of(motion, "auto") for motion in motions])
    ranker = Ranker("auto", keys)
    asking, partner = (np.array([row["performer"] == name for row in rows]) for name in ("60", "61"))
    other_dances = np.array([row["label"] == "dance" for row in rows]) & ~asking & ~partner
    for key in keys[asking]:
        scores = ranker.scores(key)
        assert scores[partner].min() > scores[other_dances].max()
    for index in range(0, len(motions), 20):
        moved = retarget(motions[index], motions[-1 if index < len(motions) - len(listed) else 0])
        assert ranker.scores(key_of(moved, "auto")).argmax() == index
