import numpy as np
import pytest

from buyofu_studio.numerics.markov.hmm import Corpus, baum_welch, estimated
from buyofu_studio.numerics.markov.state_tying import BEFORE, NOW, Question
from buyofu_studio.synthesis.gesture import tied
from buyofu_studio.synthesis.gesture.tied import Example, Stream, fit

QUESTIONS = [Question(BEFORE, (0,)), Question(NOW, (0,))]


def steady(context, level, frames=20, **options):
    """One channel, all of whose features stay at `level`."""
    return Example(context, np.full((frames, 3, 1), float(level)), **options)


def one_state(examples, **options):
    return fit(examples, [Stream(np.array([0]), QUESTIONS)], 1, **options)


def levels(models, *contexts):
    return [models.states_of([context])[0][0, 0, 0] for context in contexts]


def frames(models, *contexts):
    return [models.durations.of(context)[0][0] for context in contexts]


def test_the_first_alignment_is_half_by_time_and_half_by_distance():
    """All the way is gone in frames 0 to 4, so each step counts 1/8 + 1/40 there and 1/40 later."""
    values = np.minimum(np.arange(20.0), 4)[:, None]
    assert tied._first_shares(values, 3).sum(axis=0).tolist() == [3, 3, 14]
    assert tied._first_shares(values[:5] ** 9, 5).tolist() == np.eye(5).tolist()


def test_a_still_example_is_first_cut_into_equal_times():
    assert tied._first_shares(np.full((10, 2), 7.0), 3).sum(axis=0).tolist() == [3, 3, 4]


def test_a_jump_at_the_end_leaves_the_other_states_the_time_before_it():
    """The still frames make up half the whole at most, so the first quarter is done in frame 4."""
    assert tied._first_shares(np.eye(9)[:, 8:], 4).sum(axis=0).tolist() == [4, 3, 1, 1]


def test_a_jump_at_the_start_still_leaves_each_state_a_frame():
    """Frame 1 has done 0.6 of the whole, so it would begin three states."""
    values = np.minimum(np.arange(9.0), 1)[:, None]
    assert tied._first_shares(values, 5).sum(axis=0).tolist() == [1, 1, 1, 2, 4]


def test_no_variance_is_below_a_hundredth_of_the_datas():
    features = np.repeat([0.0, 10], 10)[:, None, None] * np.ones((3, 1))
    models = tied.fit([tied.Example((0, 0, 0), features)], [tied.Stream(np.array([0]), [])], 2)
    assert models.states_of([(0, 0, 0)])[1] == pytest.approx(np.full((2, 3, 1), 0.25))
    assert np.array(models.durations.of((0, 0, 0))) == pytest.approx(np.array([[10, 10], [1, 1]]))


def test_a_dead_channel_is_scaled_by_a_hundredth_of_the_liveliest_in_the_same_feature():
    features = np.zeros((20, 3, 2))
    features[10:, :, 0] = [200, 20, 0]
    variances = fit([Example((0, 0, 0), features)], [Stream(np.arange(2), [])], 1).states_of([(0, 0, 0)])[1]
    assert variances[0, :2] == pytest.approx(np.array([[100**2, 0.01 * 1**2], [10**2, 0.01 * 0.1**2]]))
    assert 0 < variances[0, 2, 0] == variances[0, 2, 1] < 1e-9


def test_a_lone_context_gets_eleven_rounds_of_baum_welch():
    """Six for its label, two for itself and three after tying. Noise keeps them from converging."""
    features = np.random.default_rng(3).normal(size=(90, 3, 1))
    corpus = Corpus([features[..., 0]], np.array([0]))
    counts = corpus.counted(baum_welch(corpus, [tied._first_shares(features[:, 0], 3)], 0.01, 11))
    models = fit([Example((0, 0, 0), features)], [Stream(np.array([0]), [])], 3)
    assert models.durations.of((0, 0, 0))[0] == pytest.approx(counts.durations[0])
    assert models.states_of([(0, 0, 0)])[0][..., 0] == pytest.approx(estimated(counts, 0.01).means[0])


def test_each_stream_answers_for_its_own_channels_in_its_own_context():
    poses = np.arange(36.0).reshape(2, 2, 3, 3) ** 2  # by label, state, feature and channel
    examples = [Example((0, label, 0), poses[label].repeat(20, axis=0)) for label in range(2)]
    models = fit(examples, [Stream(np.array([0, 2]), QUESTIONS), Stream(np.array([1]), QUESTIONS)], 2)
    means, _ = models.states_of([(0, 0, 0), (0, 1, 0)])
    assert means == pytest.approx(np.where([True, False, True], poses[0], poses[1]), abs=0.01)


def test_a_neighbour_changes_the_pose_only_with_enough_examples_on_each_side():
    contexts = (0, 0, 0), (1, 0, 0)
    examples = [steady(contexts[0], 0), steady(contexts[1], 8)]
    assert levels(one_state(examples), *contexts) == pytest.approx([0, 8])
    assert levels(one_state(examples, fewest=2), *contexts) == pytest.approx([4, 4])
    assert levels(one_state(2 * examples, fewest=2), *contexts) == pytest.approx([0, 8])


@pytest.mark.parametrize(
    ("count", "as_published", "durations"), [(2, False, [20, 20]), (3, False, [10, 30]), (1, True, [10, 30])]
)
def test_a_neighbour_changes_the_timing_with_three_examples_a_side_or_as_published_with_one(
    count, as_published, durations
):
    examples = [steady((0, 0, 0), 0, 10), steady((1, 0, 0), 0, 30)] * count
    models = one_state(examples, as_published=as_published)
    assert frames(models, (0, 0, 0), (1, 0, 0)) == pytest.approx(durations)


def test_labels_of_nearly_one_length_share_a_timing_only_as_published():
    contexts = (0, 0, 0), (0, 1, 0)
    examples = [steady(contexts[0], 0, 10), steady(contexts[1], 0, 11)]
    assert frames(one_state(examples), *contexts) == pytest.approx([10, 11])
    assert frames(one_state(examples, as_published=True), *contexts) == pytest.approx([10.5, 10.5])


@pytest.mark.parametrize(("as_published", "place"), [(False, NOW), (True, BEFORE)])
def test_the_current_label_is_asked_about_first_unless_as_published(as_published, place):
    """The previous label matters three times as much, to the pose and to the timing."""
    sizes = {(before, now, 0): 10 + 30 * before + 10 * now for before in (0, 1) for now in (0, 1)}
    models = one_state([steady(context, n, n) for context, n in sizes.items()] * 3, as_published=as_published)
    assert [leaves.tree.question.place for leaves in (models.outputs[0][0], models.durations)] == [place] * 2


def test_a_piece_of_a_segment_counts_towards_the_pose_but_not_the_timing():
    models = one_state(
        [steady((0, 0, 0), 0, 10), steady((0, 0, 0), 0, 20), steady((0, 0, 0), 8, 10, is_whole=False)]
    )
    assert levels(models, (0, 0, 0)) == pytest.approx([2])
    assert np.ravel(models.durations.of((0, 0, 0))) == pytest.approx([15, 25])
