import numpy as np

from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.settings import LEVELS, Settings
from tests.benchmarks.bench_steps import step_scores
from tests.benchmarks.labelled_takes import adjusted_rand, found_again, labelled_takes, scores
from tests.benchmarks.step_measures import steps_by_auto
from tests.segmentation.proposals import spans_of


def test_auto_finds_the_phrases_of_real_takes(data):
    phrase = Settings(scale=LEVELS["phrase"])
    takes = labelled_takes(data / "phrases")
    f1, ari = np.mean([scores(propose(take.motion, phrase).tiers[0].spans, take) for take in takes], axis=0)
    assert f1 >= 0.90
    assert ari >= 0.87


def test_ballroom_steps_are_found(data):
    f1, even, _ = np.mean([step_scores(take) for take in labelled_takes(data / "steps")], axis=0)
    assert f1 >= max(0.60, even + 0.35)


def test_the_repeats_of_the_charleston_get_one_code(data):
    (charleston,) = labelled_takes(data / "dances")
    assert [span.group for span in spans_of(charleston.motion)] == [0, 0, 0]


def test_real_forms_are_cut_and_named(data):
    takes = labelled_takes(data / "kata")[::2]
    f1, ari = np.mean([scores(spans_of(one.motion), one, 0.25) for one in takes], axis=0)
    assert f1 >= 0.8
    assert ari >= 0.55


def test_the_turns_of_real_dances_are_cut_and_named_alike(data):
    takes = labelled_takes(data / "cycles", "cycles")
    assert np.mean([found_again(steps_by_auto(one.motion), one.truth) for one in takes]) >= 0.8
    [chicken] = labelled_takes(data / "cycles")
    assert adjusted_rand(steps_by_auto(chicken.motion), chicken.truth) >= 0.7
