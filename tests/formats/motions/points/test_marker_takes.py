from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.points.marker_takes import distinct_names, marker_take
from buyofu_studio.progress import silent
from tests.formats.motions.points.small_c3d import walk
from tests.formats.motions.small_bvh import assert_close


def take(places, names="abcd", turns=None):
    return marker_take(Path("take.trc"), names[: places.shape[1]], places, 50, [], silent, turns)


def test_markers_are_loose_points_that_only_slide():
    motion = take(walk(4))
    assert (motion.skeleton.parents, motion.rotations, motion.warnings) == ((-1, -1), None, ())
    assert motion.skeleton.offsets.tolist() == [[0, 0, 0]] * 2
    assert motion.skeleton.channels == (("Xposition", "Yposition", "Zposition"),) * 2
    assert_close(motion.positions(), walk(4))


@pytest.mark.parametrize("mark", [[np.nan, 1, 1], [1, -1e12, 1], [0, 0, 0], [9e-7, 0, 0]])
def test_a_marker_is_hidden_by_nan_by_a_huge_number_or_by_a_leap_to_the_origin(mark):
    places = 100 + walk(5)
    places[2, 1] = mark
    assert_close(take(places).positions(), 100 + walk(5))


def test_small_units_are_not_taken_for_rounding():
    assert take(walk(2) * 2e-6).positions() == pytest.approx(walk(2) * 2e-6)


def test_the_report_has_the_number_of_gaps_the_worst_markers_and_the_longest_gap():
    places = walk(400, 4)
    places[7, 0] = places[100:132, 2] = places[10:30, 3] = places[200:220, 3] = np.nan
    assert take(places).warnings == (
        "Filled 4 gap(s) in d (10%), c (8%), a (1%). The longest is 0.64 s of c, from frame 100.",
    )


def test_gaps_in_unlabelled_fragments_are_not_reported():
    places = walk(4, 13)
    places[1:, 12] = np.nan
    assert take(places, [*"abcdefghijkl", "*19"]).warnings == ()


def test_a_marker_that_is_never_seen_is_left_out_with_its_turns():
    places, turns = walk(4, 3), np.tile(np.eye(4)[:3], (4, 1, 1))
    places[:, 1] = np.nan
    motion = take(places, turns=turns)
    assert motion.skeleton.names == ("a", "c") and motion.warnings[0].endswith("never seen were left out: b.")
    assert motion.rotations[0].tolist() == [[1, 0, 0, 0], [0, 0, 1, 0]]


def test_missing_rotations_are_filled_and_counted():
    turns = Rotation.from_euler("z", np.c_[[0, 60, 120]], degrees=True).as_quat()[:, None].repeat(2, axis=1)
    damaged = turns.copy()
    damaged[1, :, 0] = np.nan
    motion = take(walk(3), turns=damaged)
    assert_close(motion.rotations, turns)
    assert motion.warnings == ("Missing rotations were filled in from their neighbours: 2.",)
    assert len(motion.skeleton.channels[0]) == 6


def test_two_dancers_are_reported():
    names = [f"{dancer}:{marker}" for dancer in "AB" for marker in range(12)]
    assert "holds 2 dancers" in take(walk(2, 24), names).warnings[0]


@pytest.mark.parametrize(("places", "cause"), [(walk(0), "no rows"), (walk(3) * np.nan, "no marker is seen")])
def test_a_take_of_nothing_is_refused(places, cause):
    with pytest.raises(FileError, match=rf"take\.trc: .*{cause}"):
        take(places)


def test_missing_and_repeated_names_are_numbered():
    warnings = []
    assert distinct_names([" a  b", "", "c", "c", "c"], warnings) == ["a b", "marker2", "c", "c_2", "c_3"]
    assert warnings == ["Markers with a missing or repeated name were numbered: marker2, c_2, c_3."]
