"""Details of reading that the positions alone would not show."""

import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.jointed import Joint, jointed_motion
from tests.formats.motions.small_takes import HTR, PLACES, c3d_bytes


@pytest.mark.parametrize(("wobble", "sliding"), [(5e-5, [0]), (5e-3, [0, 1])])
def test_a_bone_slides_only_by_more_than_the_rounding_of_its_length(wobble, sliding):
    still, path = np.tile([0.0, 0, 0, 1], (2, 1)), np.array([[0, 100, 0], [wobble, 100, 0]])
    joints = [
        Joint("a", None, np.zeros((2, 3)), still, np.zeros(3)),
        Joint("b", "a", path, still, np.ones(3)),
    ]
    assert jointed_motion(joints, 30, []).skeleton.sliding.tolist() == sliding


def test_an_htr_segment_without_rows_keeps_its_base_position(read):
    motion = read(HTR[: HTR.index("[Lower]")] + "[EndOfFile]\n", "take.htr")
    assert motion.points()[0, 1:] == pytest.approx(np.array([[-9, 2, 3], [-4, 2, 3]]), abs=1e-4)


@pytest.mark.parametrize("numbers", ["0 10 0 0 0 0", "0 10 0 x 0 0 -5"])
def test_an_htr_base_position_needs_all_seven_numbers(read, numbers):
    with pytest.raises(FileError, match="seven numbers"):
        read(HTR.replace("0 10 0 0 0 0 -5", numbers), "take.htr")


def test_a_c3d_cut_short_gives_every_whole_frame_that_it_has(read):
    content = c3d_bytes(np.tile(PLACES, (20, 1, 1)), hidden=())
    start = 512 * (int.from_bytes(content[16:18], "little") - 1)
    motion = read(content[: start + 32 * 50 + 7], "take.c3d")
    assert len(motion) == 50
    assert "after 50 of its 60 frames" in " ".join(motion.warnings)
