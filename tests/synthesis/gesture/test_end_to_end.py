"""From a recording to a gesture."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.demo.janken import janken
from buyofu_studio.formats.motions.glove import read_glove
from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.hands.conversions import hand_channels
from buyofu_studio.progress import CancelledError
from buyofu_studio.synthesis.gesture.generating import generate
from buyofu_studio.synthesis.gesture.model_file import load_model, save_model
from buyofu_studio.synthesis.gesture.shapes import BUILT_IN, Shape, Step, parse_sequence
from buyofu_studio.synthesis.gesture.training import train
from tests.benchmarks.bench_gesture import ninapro_errors
from tests.synthesis.gestures import GAME, POSES, glove, played, rows_of

PAPERS = "rock one scissors three four paper"


@cache
def trained():
    return train([played()])


def made(text, model=None, **options):
    return generate(model or trained(), parse_sequence(text), **{"natural": False} | options)


def ends(gesture):
    return [rows_of(gesture, step)[-1] for step in range(len(gesture.labels))]


def jolt(channels):
    return np.abs(np.diff(channels.values, 2, axis=0)).max()


def test_three_recorded_shapes_give_all_six():
    gesture = made(PAPERS)
    np.testing.assert_allclose(ends(gesture), [POSES[name] for name in PAPERS.split()], atol=3)
    assert jolt(gesture.channels) < 1.5 * jolt(played()[0])


def test_a_finger_with_nothing_to_do_keeps_still():
    assert np.abs(made("rock one rock rock").channels.values[:, 2:] - 80).max() < 3


def test_the_demo_gives_the_papers_sequence_without_crossings():
    hand = janken()
    channels = hand_channels(hand.motion, "right")
    gesture = made(PAPERS, train([(channels, hand.steps)]), natural=True)
    for step, name in enumerate(PAPERS.split()):
        bends = ends(gesture)[step][[channels.names.index(f"{finger}2.z") for finger in FINGERS[1:]]]
        assert list(bends > 45) == list(POSES[name][1:] > 45)
    assert gesture.crossings_after == 0
    assert jolt(gesture.channels) < 1.5 * jolt(channels)


def test_speed_scales_the_changes_and_a_duration_lengthens_the_hold():
    def changing(gesture):
        return (np.abs(rows_of(gesture, 1)[:, 1] - 42) < 30).sum()

    usual, slow, long = made("rock paper"), made("rock paper", speed=0.5), made("rock paper:5")
    assert len(slow.channels) == 2 * len(usual.channels)
    assert changing(slow) == pytest.approx(2 * changing(usual), abs=2)
    assert (len(rows_of(long, 1)), changing(long)) == (150, pytest.approx(changing(usual), abs=3))
    assert len(rows_of(made("rock paper:2", speed=3), 1)) == 60


@given(
    st.sampled_from([0.1, 1, 10]),
    st.lists(st.sampled_from([None, 0.001, 0.1, 1, 20]), min_size=1, max_size=4),
)
def test_any_timing_stays_within_the_recorded_range(speed, durations):
    steps = [Step(name, seconds) for name, seconds in zip(PAPERS.split()[::-1], durations, strict=False)]
    gesture = generate(trained(), steps, speed=speed, natural=False)
    assert all(start < end for start, end, _ in gesture.labels)
    assert np.abs(gesture.channels.values - 42).max() < 50


def test_a_new_description_needs_no_training():
    fox = Shape("fox", ("bent", "straight", "bent", "bent", "straight"))
    thumb_out = Shape("rock", ("straight", *["bent"] * 4))
    gesture = made("paper fox グー", shapes=[fox, thumb_out])
    np.testing.assert_allclose(ends(gesture)[1:], [[80, 5, 80, 80, 5], [5, 80, 80, 80, 80]], atol=3)


def test_japanese_labels_are_the_built_in_shapes_and_others_are_inferred():
    channels, labels = played(GAME + "three rock three paper three")
    names = {"rock": "ｸﾞｰ", "paper": "Paper", "three": "鳥"}
    model = train([(channels, [(a, b, names.get(name, name)) for a, b, name in labels])])
    assert model.recorded == {"rock": 9, "paper": 9, "scissors": 8, "鳥": 3}
    assert model.shapes == (*BUILT_IN, Shape("鳥", BUILT_IN[4].fingers))


def test_angles_alone_describe_a_label():
    model = train([played("one four one four")], shapes=())
    assert [shape.fingers for shape in model.shapes] == [BUILT_IN[3].fingers, BUILT_IN[5].fingers]


def test_different_movements_with_one_description_stay_distinct():
    arch = np.sin(np.linspace(0, np.pi, 30))[:, None] ** 2 * np.eye(5)[1]
    names = ["rest", "down", "rest", "up"] * 4
    values = np.concatenate([{"rest": 0, "down": 20, "up": -20}[name] * arch for name in names])
    model = train([(glove(values), [(30 * n, 30 * n + 30, name) for n, name in enumerate(names)])])
    assert len({label.shape.fingers for label in model.labels}) == 1
    gesture = made("up down down", model)
    assert [rows_of(gesture, n)[15, 1] for n in range(3)] == pytest.approx([-20, 20, 20], abs=4)


def test_recordings_at_two_rates_and_in_two_orders_train_together():
    quick, labels = played(fps=120)
    backwards = replace(quick, names=quick.names[::-1], fingers=FINGERS[::-1], values=quick.values[:, ::-1])
    gesture = made(PAPERS, train([played(), (backwards, labels)]))
    np.testing.assert_allclose(ends(gesture), ends(made(PAPERS)), atol=3)
    assert len(gesture.channels) == pytest.approx(len(made(PAPERS).channels), rel=0.1)


@given(
    st.lists(st.tuples(st.integers(1, 9), st.sampled_from("ab")), min_size=1, max_size=4), st.integers(0, 5)
)
def test_scant_short_and_constant_data_give_a_finite_result(segments, moving):
    edges = np.cumsum([0, *(frames for frames, _ in segments)])
    values = 7 + np.random.default_rng(0).normal(size=(edges[-1], 5)) * (np.arange(5) < moving)
    model = train([(glove(values), [(edges[n], edges[n + 1], name) for n, (_, name) in enumerate(segments)])])
    gesture = made(" ".join(model.recorded), model)
    assert np.isfinite(gesture.channels.values).all()
    np.testing.assert_allclose(gesture.channels.values[:, moving:], 7, atol=1e-4)
    assert any("slowed" in warning for warning in model.warnings) == (np.diff(edges).min() < 5)


def test_training_reports_progress_and_can_be_cancelled():
    shares = []

    def watch(share):
        shares.append(share)
        if share > 0.9:
            raise CancelledError

    with pytest.raises(CancelledError):
        train([played()], progress=watch)
    assert np.diff(shares).min() > -1e-9


def test_a_tree_reads_as_plain_words():
    assert trained().streams == FINGERS
    root = trained().outline("middle", 4)
    assert root.text == "Is the middle finger bent in this shape?"
    assert (root.yes.text, root.yes.yes) == ("Pose 1: 80°", None)


def test_a_saved_model_generates_the_same(tmp_path):
    save_model(trained(), tmp_path / "手.buyofuhmm")
    loaded = load_model(tmp_path / "手.buyofuhmm")
    np.testing.assert_array_equal(made(PAPERS, loaded).channels.values, made(PAPERS).channels.values)
    assert (loaded.shapes, loaded.outline("ring", 0)) == (trained().shapes, trained().outline("ring", 0))
    assert len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize("person", range(1, 5))
def test_real_movements_come_out_nearer_than_interpolation(data, person):
    generated, interpolated, _ = ninapro_errors(data / f"hands/ninapro_S0{person}.csv.gz")
    assert generated < interpolated


def test_a_real_hand_is_untangled_without_a_jolt(data):
    table = read_glove(data / "hands/counting_train.csv")
    gesture = made(PAPERS, train([(table.channels, table.labels)]), natural=True)
    assert gesture.crossings_after <= gesture.crossings_before / 20
    assert jolt(gesture.channels) < 1.5 * jolt(table.channels)
