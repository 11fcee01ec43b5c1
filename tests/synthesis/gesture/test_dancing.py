from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d
from scipy.spatial.transform import Rotation

from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.numerics.markov.state_tying import AFTER, BEFORE, Question
from buyofu_studio.synthesis.footing import feet_of
from buyofu_studio.synthesis.gesture import dancing
from buyofu_studio.synthesis.gesture.dancing import Danced, StepModel
from tests.motion.stick_figure import dancer

ALONE = (-1, 0, -1)
FIGURE = dancer()
NAMES, HEIGHT = FIGURE.skeleton.names, FIGURE.body.height


def gliding(way=(0, 0, 0), frames=10, fps=20, start=(0, 0), **turns):
    """The figure travels `way` metres, and each named joint turns between two rotation vectors in degrees."""
    path = np.linspace(0, way, frames) + np.array([start[0], 0.93, start[1]])
    rotations = np.tile(np.float32([0, 0, 0, 1]), (frames, len(NAMES), 1))
    for joint, ends in turns.items():
        rotations[:, NAMES.index(joint)] = Rotation.from_rotvec(np.linspace(*ends, frames), True).as_quat()
    return Motion(FIGURE.skeleton, fps, np.float32(path[:, None]), rotations, given_body=FIGURE.body)


def turning(degrees):
    """All at once, in the last frame, so that it stays near a figure that does not turn."""
    return gliding(frames=2, Hips=([0, 0, 0], [0, degrees, 0])).at(np.r_[np.zeros(23), 1], 20)


def model_of(*motions):
    return StepModel(motions[0], [Danced(motion, ALONE) for motion in motions])


@pytest.fixture
def lesson(monkeypatch):
    """What the models of some occurrences would be fitted to."""
    given = SimpleNamespace()

    def fit(examples, streams, states, fewest, progress):
        vars(given).update(examples=examples, streams=streams, states=states, fewest=fewest)

    def lesson_of(*motions, contexts=None):
        StepModel(
            motions[0], list(map(Danced, motions, contexts or [(-1, n, -1) for n in range(len(motions))]))
        )
        return given

    monkeypatch.setattr(dancing, "fit", fit)
    return lesson_of


@pytest.mark.parametrize(
    ("seconds", "states", "frames"), [(0.1, 5, 10), (0.4, 5, 16), (2, 26, 80), (31, 400, 1240)]
)
def test_a_step_has_a_state_for_every_75_ms_and_at_least_two_frames_for_each(lesson, seconds, states, frames):
    given = lesson(gliding(fps=10 / seconds))
    assert (given.states, len(given.examples[0].features)) == (states, frames)


def test_trees_ask_about_each_neighbour_that_was_seen_and_need_three_examples_a_side(lesson):
    given = lesson(gliding(), gliding(), contexts=[(7, 0, 2), (-1, 0, 2)])
    assert given.streams[0].questions == [
        Question(BEFORE, (-1,)),
        Question(BEFORE, (7,)),
        Question(AFTER, (2,)),
    ]
    assert given.fewest == 3


def test_the_travel_and_the_feet_belong_to_the_stream_of_the_legs(lesson):
    legs, *others = (set(stream.channels) for stream in lesson(gliding()).streams)
    assert legs >= {4 * NAMES.index("LeftLeg"), *range(4 * len(NAMES), 4 * len(NAMES) + 3 + 12)}
    for own, joint in zip(others, ("LeftHand", "RightHand", "Head"), strict=True):
        assert own >= set(4 * NAMES.index(joint) + np.arange(4))


def test_where_an_occurrence_starts_and_faces_and_the_signs_of_its_quaternions_do_not_matter(lesson):
    elsewhere = gliding([1, 0, 0], start=(3, -2), Hips=([0, 90, 0], [0, 90, 0]))
    flipped = replace(elsewhere, rotations=-elsewhere.rotations)
    first, *others = (example.features for example in lesson(gliding([0, 0, 1]), elsewhere, flipped).examples)
    np.testing.assert_allclose(others, [first, first], atol=1e-5)


def kept(lesson, *motions):
    return [example.context[1] for example in lesson(*motions).examples]


def test_an_occurrence_within_a_fifth_of_a_body_height_of_the_most_typical_is_always_kept(lesson):
    """On average a glide is half its length from standing still."""
    ways = [[0, 0, 2 * heights * HEIGHT] for heights in (0.21, 0, 0, 0, -0.19)]
    assert kept(lesson, *(gliding(way, frames=24) for way in ways)) == [1, 2, 3, 4]


def test_an_occurrence_over_twice_as_far_from_the_most_typical_as_the_median_is_left_out(lesson):
    metres = -4.1, -2, -1, 0, 0.5, 2.5, 3.9
    assert kept(lesson, *(gliding([0, 0, way], frames=24) for way in metres)) == [1, 2, 3, 4, 5, 6]
    assert kept(lesson, *(gliding([0, 0, way], frames=24) for way in (-2.1, 0, 0, 1, 1.9, -9))) == [
        1,
        2,
        3,
        4,
    ]


def test_an_occurrence_that_ends_over_a_quarter_turn_from_the_most_typical_is_left_out(lesson):
    assert kept(lesson, *(turning(30 + degrees) for degrees in (-93, 0, 0, 0, 87))) == [1, 2, 3, 4]


def test_one_occurrence_gives_a_smoothed_copy_from_the_middle_of_the_stage():
    def step(**options):
        return gliding([0, 0, 0.3], frames=20, LeftArm=([0, 0, 0], [0, 0, 40]), **options)

    made = model_of(step(start=(2, 1))).generated(ALONE)
    assert made.fps == 20
    np.testing.assert_allclose(made.positions(), step().positions(), atol=0.02)


def test_a_step_comes_out_at_the_rate_of_the_base_and_never_without_a_frame():
    occurrences = [Danced(gliding(frames=frames, fps=100), ALONE) for frames in (10, 30)]
    made = [StepModel(gliding(fps=fps), occurrences).generated(ALONE) for fps in (60, 1)]
    assert [(len(motion), motion.fps) for motion in made] == [(12, 60), (1, 1)]


def test_a_figure_without_legs_is_generated_too():
    channels = ("Xposition", "Yposition", "Zposition"), ()
    stick = Skeleton(("base", "tip"), (-1, 0), np.array([[0, 0, 0], [0, 2.0, 0]]), channels)
    rising = Motion(stick, 20, gliding([0, 0.2, 0]).translations, gliding().rotations[:, :2])
    np.testing.assert_allclose(model_of(rising).generated(ALONE).positions(), rising.positions(), atol=0.02)


@pytest.mark.parametrize(("lift", "share"), [(0, 0.5), (0.01, 1 / (1 + np.exp(-1))), (0.2, 1)])
def test_the_body_follows_the_path_of_the_foot_that_stands_lower(lift, share):
    """The left foot is to jump 0.1 forwards, and the right to stay at `lift`. All is 0.03 higher."""
    standing, jump = gliding(frames=30, fps=40), 0.1 * (np.arange(30) >= 15)
    standing = replace(standing, translations=standing.translations + np.float32([0, 0.2, 0]))
    wanted = feet_of(standing) + np.array([0.5, 0.03, 0])
    wanted[:, 0, :, 2] += jump[:, None]
    wanted[:, 1, :, 1] += lift
    shift = np.column_stack([np.zeros(30), np.full(30, 0.03), share * gaussian_filter1d(jump, 0.05 * 40)])
    assert dancing._onto_feet(standing, wanted.reshape(30, -1)) == pytest.approx(shift, abs=1e-5)


def test_the_feet_are_settled_at_the_models_rate_of_40_frames_a_second(monkeypatch):
    rates = []
    monkeypatch.setattr(dancing, "_onto_feet", lambda motion, _: rates.append(motion.fps) or np.zeros(3))
    model_of(gliding([0, 0, 0.1], frames=10, fps=20)).generated(ALONE)
    assert rates == [pytest.approx(40, abs=4)]
