import numpy as np
import pytest

from tests.formats.motions.points.small_c3d import BLOCK, c3d, walk
from tests.formats.motions.small_bvh import assert_close

FRAMES, LONG_FRAMES = "POINT:FRAMES", "POINT:LONG_FRAMES"
FULL = (65_530, 65_535)  # the header's count has run out after six frames


@pytest.fixture
def take(captured):
    return lambda content, **options: captured(content, "take.c3d", **options)


def trial(first, last):
    return {"TRIAL:ACTUAL_START_FIELD": first, "TRIAL:ACTUAL_END_FIELD": last}


def words(number, *more):
    return np.uint16([number % 65_536, number // 65_536, *more])


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("scale", [-0.1, 0.5])
@pytest.mark.parametrize("analog", [0, 3])
def test_floats_and_integers_in_either_byte_order_beside_analog_channels(take, order, scale, analog):
    places = walk(5)
    places[2, 1] = np.nan
    motion = take(c3d(places, order=order, scale=scale, analog=analog))
    assert (motion.skeleton.names, motion.fps, len(motion.warnings)) == (("m0", "m1"), 50, 1)
    assert_close(motion.positions(), walk(5))


def test_a_long_take_is_read_whole(take):
    assert_close(take(c3d(walk(1030, 1))).positions(), walk(1030, 1))


@pytest.mark.parametrize("scale", [-1, 0.5])
def test_a_file_cut_short_gives_every_whole_frame_that_it_has(take, scale):
    motion = take(c3d(walk(9), scale=scale, analog=3)[:-1])
    assert_close(motion.positions(), walk(8))
    assert motion.warnings == ("The file ends after 8 of its 9 frames.",)


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(
    ("numbered", "parameters", "promised"),
    [
        ((0, 49), {}, 50),
        ((1, 65_535), {}, 65_535),
        # A cropped take keeps the old parameters, so they count only where the header cannot.
        ((11, 60), {FRAMES: np.uint16(65_535)}, 50),
        ((65_529, 65_534), {FRAMES: np.uint16(80)}, 6),
        ((11, 60), {LONG_FRAMES: np.float32(65_536)}, 65_536),
        ((1, 0), {FRAMES: np.uint16(80)}, 80),
        (FULL, {FRAMES: np.uint16(40_000)}, 40_000),
        (FULL, {FRAMES: np.uint16(4)}, 6),
        (FULL, {FRAMES: np.uint8(80)}, 6),
        (FULL, {FRAMES: np.float32(70_000), LONG_FRAMES: np.float32(80)}, 70_000),
        (FULL, {LONG_FRAMES: np.float32(2**30)}, 2**30),
        *[(FULL, {LONG_FRAMES: np.float32(wrong)}, 6) for wrong in (-80, 2**31, np.nan, 1e-20)],
        (FULL, trial(words(70_000), words(269_999)), 200_000),
        (FULL, trial(words(1)[:, None], words(2**30)[:, None]), 2**30),
        (FULL, trial(np.uint16(11), words(70_010, 9)), 70_000),
        (FULL, trial(np.uint32(11), np.uint32(70_010)), 70_000),
        (FULL, trial(np.float32(0), np.float32(69_999)), 70_000),
        (FULL, trial(np.float32(1), np.float32(70_000)), 70_000),
        (FULL, trial(np.float32(1), np.float32(np.nan)), 6),
        (FULL, {"TRIAL:ACTUAL_END_FIELD": words(70_000)}, 6),
    ],
)
def test_the_length_that_a_file_promises(take, numbered, parameters, promised, order):
    motion = take(c3d(walk(3), parameters, numbered=numbered, order=order))
    assert motion.warnings == (f"The file ends after 3 of its {promised} frames.",)


def test_a_take_cropped_to_one_frame_has_one(take):
    assert len(take(c3d(walk(3), {FRAMES: np.uint16(3)}, numbered=(7, 7)))) == 1


@pytest.mark.parametrize(
    ("frames", "end"), [(22, b""), (41, bytes(224)), (32, bytes(BLOCK)), (41, b"\1" * 31)], ids=range(4)
)
def test_where_nothing_counts_the_frames_the_data_ends_at_its_padding(take, frames, end):
    motion = take(c3d(walk(frames), numbered=FULL) + end)
    assert_close(motion.positions(), walk(frames))
    assert motion.warnings == ()


@pytest.mark.parametrize(("numbered", "size"), [(FULL, BLOCK - 1), ((1, 6), 2 * BLOCK)])
def test_what_follows_the_counted_frames_is_no_frames(take, numbered, size):
    assert len(take(c3d(walk(6), numbered=numbered) + b"\1" * size)) == 6


@pytest.mark.parametrize(("in_header", "listed", "used"), [(0.5, 0.25, 0.5), (0.5, -1, -1), (-1, 0.5, 0.5)])
def test_the_parameter_says_whether_places_are_integers_and_the_header_scales_them(
    take, in_header, listed, used
):
    motion = take(c3d(walk(3), {"POINT:SCALE": np.float32(listed)}, scale=in_header, stored=used))
    assert_close(motion.positions(), walk(3))
    assert motion.warnings == (
        f"The header has {in_header} where POINT:SCALE has {listed}; {used} was used.",
    )


def test_floats_need_no_scale_to_agree(take):
    assert take(c3d(walk(3), {"POINT:SCALE": np.float32(-0.1)})).warnings == ()


def test_the_rate_is_given_or_the_parameters_or_else_120(take):
    content = c3d(walk(3), {"POINT:RATE": np.float32(59.94)})
    assert (take(content).fps, take(content, fps=24).fps, take(c3d(walk(3), rate=0)).fps) == (59.94, 24, 120)
    assert take(content).warnings == ("The header has 50 where POINT:RATE has 59.94; 59.94 was used.",)


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        ({"POINT:LABELS": ["a\0\0", "b\nc", "d", "spare"]}, ("a", "b c", "d")),
        ({"POINT:LABELS": ["a"], "POINT:LABELS2": ["b"], "POINT:LABELS3": ["c"]}, ("a", "b", "c")),
        ({"POINT:LABELS": ["a"], "POINT:LABELS2": [], "POINT:LABELS3": ["c"]}, ("a", "marker2", "marker3")),
    ],
)
def test_labels_go_on_under_numbered_names_and_are_fitted_to_the_points(take, labels, names):
    assert take(c3d(walk(2, 3), labels)).skeleton.names == names


def test_results_among_the_points_are_no_markers(take):
    labels = {
        "POINT:LABELS": ["knee", "a", "", "push"],
        "POINT:ANGLES": ["knee", ""],
        "POINT:FORCES": ["push"],
    }
    motion = take(c3d(walk(3, 4), labels))
    assert_close(motion.positions(), walk(3, 4)[:, 1:3])
    assert motion.warnings[0] == "Angles, forces and other results were left out: 2."


def test_a_marker_that_is_always_at_the_origin_was_never_seen(take):
    motion = take(c3d(walk(4) * [[0, 0, 0], [1, 1, 0]]))
    assert motion.skeleton.names == ("m1",) and motion.warnings[0].endswith("left out: m0.")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"anything", "not a C3D file"),
        (c3d(walk(3))[:300], "damaged or cut short"),
        (c3d(walk(3, 0), analog=2), "no markers"),
        (c3d(walk(3), numbered=(1, 0)), "no rows of motion"),
        (c3d(walk(3))[: 2 * BLOCK - 40], "no rows of motion"),
        (c3d(walk(4)), "more values"),
    ],
    ids=range(6),
)
def test_a_refusal_names_its_cause(refusal, limit_values, content, cause):
    limit_values(18)
    assert cause in refusal(content, "take.c3d").cause


@pytest.mark.parametrize(
    ("frames", "numbered", "parameters"),
    [
        (30, (0, 29), {}),
        (36, (65_500, 65_535), {}),
        (40, (65_535, 65_535), trial(words(70_000), words(70_039))),
        (40, FULL, trial(words(65_530)[:, None], words(65_569)[:, None])),
        (40, FULL, {LONG_FRAMES: np.float32(40)}),
    ],
)
def test_the_padding_of_the_last_block_is_no_frames(take, frames, numbered, parameters):
    content = c3d(walk(frames), parameters, numbered=numbered)
    motion = take(content + bytes(-len(content) % BLOCK))
    assert (len(motion), motion.warnings) == (frames, ())
