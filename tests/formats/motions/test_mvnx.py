import pytest
from scipy.spatial.transform import Rotation

from tests.formats.motions.small_bvh import assert_close
from tests.formats.motions.small_exports import ARM, MVNX

UNTURNED = "1 0 0 0 " * 2


def with_frames(*frames):
    """The arm's segments, and a frame for each text of positions and of orientations."""
    return (
        MVNX[: MVNX.index("<frame ")]
        + "".join(
            f"<frame><position>{places}</position><orientation>{turns}</orientation></frame>"
            for places, turns in frames
        )
        + "</frames></subject></mvnx>"
    )


def test_each_segment_keeps_its_world_place_and_turn(read):
    turns = Rotation.from_rotvec([[0.3, -1, 2], [-2, 0.5, 0.1]])
    written = " ".join(map(str, 1.5 * turns.as_quat(scalar_first=True).ravel()))
    places, axes = read(with_frames(("1 2 3 -4 5 7", written)), "take.mvnx").pose(slice(None))
    assert_close(places[0, :2], [[1, 2, 3], [-4, 5, 7]])
    assert_close(axes[0, :2], turns.as_matrix())


def test_props_after_the_bodys_segments_are_left_out(read):
    motion = read(with_frames(("1 2 3 4 5 6 9 9 9", UNTURNED + "0 1 0 0")), "take.mvnx")
    assert_close(motion.points(), [[[1, 2, 3], [4, 5, 6], [4, 8, 6]]])


def test_a_last_segment_ends_at_its_furthest_point(read):
    others = "<point><pos_s>0 0 -4</pos_s></point><point><pos_b>9 9</pos_b></point></points>"
    assert read(MVNX.replace("</points>", others), "take.mvnx").skeleton.tip_offsets.tolist() == [[0, 0, -4]]
    assert read(MVNX.replace("0 3 0", ""), "take.mvnx").skeleton.tip_offsets.tolist() == [[0, 0, 0]]


@pytest.mark.parametrize(("wobble", "sliding"), [(9e-5, [0]), (11e-5, [0, 1])])
def test_a_joint_that_stays_within_a_tenth_of_a_millimetre_is_fixed(read, wobble, sliding):
    motion = read(with_frames(*((f"0 0 0 {x} 0.3 0", UNTURNED) for x in (0, wobble))), "take.mvnx")
    assert motion.skeleton.sliding.tolist() == sliding
    assert_close(motion.skeleton.offsets[1], [wobble / 2, 0.3, 0], 1e-7)


@pytest.mark.parametrize(
    "frame", [("1 0 0", UNTURNED), ("1 0 0 1 x 0", UNTURNED), ("1 0 0 1 5 0", "0 0 0 0 1 0 0 0")]
)
def test_a_faulty_frame_is_filled_and_loosens_no_joint(read, frame):
    motion = read(with_frames(("0 0 0 0 5 0", UNTURNED), frame, ("2 0 0 2 5 0", UNTURNED)), "take.mvnx")
    assert_close(motion.positions()[1], [[1, 0, 0], [1, 5, 0]])
    assert motion.skeleton.sliding.tolist() == [0]


def test_a_segment_whose_parent_is_unknown_is_a_root(read):
    motion = read(MVNX.replace("Upper/j", "Prop/j"), "take.mvnx")
    assert motion.skeleton.parents == (-1, -1)
    assert_close(motion.positions(), ARM)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<joints>", '<sensors><segment label="Sensor"/></sensors><joints>'),
        ("<joints>", '<fingers><segments><segment label="Thumb"/></segments></fingers><joints>'),
        ("<joints>", "<fingers><pos_b>0 9 0</pos_b></fingers><joints>"),
        ("</frames>", '</frames><segments><segment label="Late"/></segments>'),
        ("<joints>", "<connector1><joint/>text</connector1><joints>"),
        ("<joints>", "<a>" * 48 + "</a>" * 48 + "<joints>"),
    ],
    ids=["sensor", "finger", "finger's point", "after the frames", "misplaced joint", "50 deep"],
)
def test_what_is_not_the_bodys_changes_nothing(read, old, new):
    assert_close(read(MVNX.replace(old, new), "take.mvnx").points(), read(MVNX, "take.mvnx").points())


def test_the_rate_is_60_unless_it_is_stated_or_given(read):
    text = MVNX.replace(' frameRate="50"', "")
    assert (read(text, "take.mvnx").fps, read(text, "take.mvnx", fps=24).fps) == (60, 24)


def test_a_frame_counts_as_twenty_segments_or_more(read, refusal, limit_values):
    limit_values(180)
    assert len(read(MVNX, "take.mvnx")) == 3
    limit_values(179)
    assert "more values" in refusal(MVNX, "take.mvnx").cause


def test_skipped_frames_count_towards_the_limit_on_values(refusal, limit_values):
    limit_values(180)
    assert "more values" in refusal(MVNX.replace('index="2"', 'index="40"'), "take.mvnx").cause


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("<html/>", None, "not an MVNX file"),
        ("<mvnx>" + "<a>" * 50, None, "not an MVNX file"),
        ('<!DOCTYPE mvnx [<!ENTITY a "b">]>' + MVNX, None, "defines XML entities"),
        (MVNX.replace("</segments>", "</points>"), 2, "damaged or cut short"),
        (with_frames(), None, "no rows of motion"),
        (MVNX.replace("segments>", "parts>"), None, "no rows of motion"),
        (with_frames(("", UNTURNED)), None, "export both"),
        (with_frames(("1 2 3 4 5 6", "")), None, "export both"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_names_line_and_cause(refusal, text, line, cause):
    error = refusal(text, "take.mvnx")
    assert cause in error.cause and error.line == line


def test_a_skipped_mvnx_frame_keeps_its_time(read):
    motion = read(MVNX.replace('index="2"', 'index="4"'), "a.mvnx")
    assert len(motion) == 5 and motion.body.up == (0, 0, 1) and "from frame 2" in motion.warnings[0]
