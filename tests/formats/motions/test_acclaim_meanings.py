"""What each number of an ASF and an AMC means, against places worked out by hand."""

import numpy as np
import pytest

from tests.formats.motions.small_takes import AMC, ASF

TIPS = np.array([[5, 10, 0], [0, 10, -5], [0, -5, -10]]) + np.array([1, 2, 3])
QUARTER = "1.5707963"


@pytest.fixture
def points(read, tmp_path):
    def read_pair(asf=ASF, amc=AMC):
        (tmp_path / "hana.asf").write_text(asf)
        return read(amc, "take.amc").points()

    return read_pair


def test_the_roots_position_is_added_to_every_frame(points):
    moved = points(ASF.replace("position 0 0 0", "position 10 -20 30"))
    assert moved[:, 0] == pytest.approx(np.tile([11, -18, 33], (3, 1)))
    assert moved[:, -1] == pytest.approx(TIPS + np.array([10, -20, 30]), abs=1e-4)


def test_the_amc_says_its_own_unit_of_angle_and_else_takes_the_skeletons(points):
    in_radians, amc = ASF.replace("angle deg", "angle rad").replace("90", QUARTER), AMC.replace("90", QUARTER)
    for pair in (
        (in_radians, AMC),
        (ASF, amc.replace(":DEGREES", ":RADIANS")),
        (in_radians, amc.replace(":DEGREES\n", "")),
        (ASF, AMC.replace(":DEGREES\n", "")),
    ):
        assert points(*pair)[:, -1] == pytest.approx(TIPS, abs=1e-4)


def test_a_bone_slides_along_its_own_axes(points):
    slid = points(ASF.replace("dof rx ry", "dof tx rx ry"), AMC.replace("upper ", "upper 4 "))
    assert slid[:, -1] == pytest.approx(TIPS + np.array([0, 4, 0]), abs=1e-4)
