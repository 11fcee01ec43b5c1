"""Our own choices in the hand models, against answers worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.errors import BuyofuError
from buyofu_studio.synthesis.gesture import easing, tied, training
from buyofu_studio.synthesis.gesture.describing import described, is_held
from buyofu_studio.synthesis.gesture.shapes import Shape
from buyofu_studio.synthesis.gesture.timing import timed, trajectory
from tests.synthesis.gestures import glove, played


@pytest.fixture
def examples_of(monkeypatch):
    def examples(recording):
        given = []
        monkeypatch.setattr(training, "fit", lambda examples, *_, **__: given.extend(examples))
        training.train([recording])
        return given

    return examples


def test_the_first_alignment_is_half_by_time_and_half_by_distance():
    """All the way is gone in frames 0 to 4, so each step counts 1/8 + 1/40 there and 1/40 later."""
    values = np.minimum(np.arange(20.0), 4)[:, None]
    assert tied._first_shares(values, 3).sum(axis=0).tolist() == [3, 3, 14]
    assert tied._first_shares(values[:5] ** 9, 5).tolist() == np.eye(5).tolist()


def test_no_variance_is_below_a_hundredth_of_the_datas():
    features = np.repeat([0.0, 10], 10)[:, None, None] * np.ones((3, 1))
    models = tied.fit([tied.Example((0, 0, 0), features)], [tied.Stream(np.array([0]), [])], 2)
    assert models.states_of([(0, 0, 0)])[1] == pytest.approx(np.full((2, 3, 1), 0.25))
    assert np.array(models.durations.of((0, 0, 0))) == pytest.approx(np.array([[10, 10], [1, 1]]))


def test_a_held_shape_is_also_an_example_of_itself_as_a_neighbour(examples_of):
    channels, labels = played("rock paper rock")
    frames = labels[1][1] - labels[1][0]
    pieces = [(e.context, len(e.features)) for e in examples_of((channels, labels)) if e.context[1] == 1]
    half, most = frames // 2, int(0.8 * frames)
    assert pieces == [
        ((0, 1, 0), frames),
        ((0, 1, 1), most),
        ((1, 1, 1), most - half),
        ((1, 1, 0), frames - half),
    ]


def test_segments_over_half_a_second_apart_are_no_neighbours(examples_of):
    examples = examples_of((glove(np.zeros((70, 5))), [(0, 10, "a"), (25, 35, "b"), (51, 99, "c")]))
    assert [(e.context, len(e.features)) for e in examples] == [
        ((-1, 0, 1), 10),
        ((0, 1, -1), 10),
        ((-1, 2, -1), 19),
    ]


def test_a_short_segment_is_slowed_in_its_velocities_too(examples_of):
    (example,) = examples_of((glove(np.arange(9.0)[:, None] ** 2 * np.ones(5)), [(3, 6, "a")]))
    wanted = [[9, 12.5, 16, 20.5, 25], 0.6 * np.array([6, 7, 8, 9, 10]), [2 * 0.36] * 5]
    assert pytest.approx(np.array(wanted)) == example.features[..., 0].T


def test_extra_time_goes_by_duration_times_variance_and_less_time_evenly():
    outputs, durations = (np.zeros((2, 3, 1)), np.ones((2, 3, 1))), (np.array([2.0, 4]), np.array([1.0, 2]))
    assert timed(outputs, durations, 16).wanted == pytest.approx([4, 12])
    assert timed(outputs, durations, 3).wanted == pytest.approx([1, 2])
    assert timed(outputs, durations, speed=100).frames == 1


def test_half_the_speed_passes_through_the_same_line():
    means = np.zeros((6, 3, 1))
    means[:, 0, 0], means[:, 1] = np.arange(6), 1
    passage = timed((means, np.ones_like(means)), (np.ones(6), np.ones(6)), speed=0.5)
    assert trajectory([passage])[:, 0] == pytest.approx(np.arange(12) / 2 - 0.25)


@pytest.mark.parametrize(
    ("late", "end", "held"), [(14.9, 6.1, True), (15.1, 12, False), (12, 5.9, False), (9.1, 9, True)]
)
def test_a_shape_is_held_if_the_hand_stays_there_and_does_not_return(late, end, held):
    course = np.interp(np.arange(11), [0, 5, 8, 10], [0, 12, late, end * 2 / 3 if end < 7 else end])
    assert is_held([100 + course[:, None]]) == held


def test_a_finger_is_bent_beyond_its_limit_or_a_raw_sensor_in_the_upper_half():
    examples = {
        "a": [np.full((9, 5), 14.5)],
        "b": [np.full((9, 5), 29.5)],
        "c": [np.full((9, 5), 30.5)],
        "d": [np.full((9, 5), 15.5)],
    }
    layout = glove(np.zeros((0, 5)))

    def bent(layout):
        return [
            [state == "bent" for state in shape.fingers[:2]]
            for shape in described(examples, {}, layout).values()
        ]

    assert bent(layout) == [[False, False], [True, False], [True, True], [True, False]]
    assert bent(replace(layout, are_angles=False)) == [[False] * 2, [True] * 2, [True] * 2, [False] * 2]


def test_a_correction_that_would_jolt_is_spread_out(monkeypatch):
    """Frames 30 to 39 have to be at 20° or more."""
    floor = np.where((np.arange(70) // 10 == 3)[:, None], np.float32(20), np.float32(0))
    monkeypatch.setattr(
        easing, "naturalised", lambda channels: replace(channels, values=np.maximum(channels.values, floor))
    )
    values = easing.eased(glove(np.zeros((70, 5))), lambda _: None).values[:, 0]
    assert values[30:40].min() > 19.9
    assert values == pytest.approx(values[::-1], abs=1e-4)
    assert values[:3].max() < 0.1
    assert np.abs(np.diff(values, 2)).max() * 30**2 < 1100


def test_where_no_way_round_is_found_the_correction_alone_is_blurred(monkeypatch):
    spiked = np.full((70, 5), 50.0)
    spiked[35] = 70
    monkeypatch.setattr(easing, "naturalised", lambda _: glove(spiked))
    values = easing.eased(glove(np.full((70, 5), 50.0)), lambda _: None).values[:, 0]
    bell = np.exp(-0.5 * ((np.arange(70) - 35) / (0.04 * 30)) ** 2)
    assert values == pytest.approx(50 + 20 * bell / bell.sum(), abs=0.01)


@pytest.mark.parametrize("fingers", [("bent",) * 4, ("bent",) * 4 + ("curled",)])
def test_a_shape_needs_five_known_fingers(fingers):
    with pytest.raises(BuyofuError, match="five fingers"):
        Shape("odd", fingers)
