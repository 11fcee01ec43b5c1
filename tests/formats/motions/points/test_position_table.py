import csv

import numpy as np

from buyofu_studio.formats.motions.motion_files import write_motion
from tests.formats.motions.small_bvh import POSITIONS, assert_close, chain, renamed


def test_the_position_table(read, tmp_path):
    write_motion(read(renamed(["腰", "=1+1", "a,b"])), tmp_path / "out.csv")
    header, *rows = csv.reader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines())
    assert header[:2] + header[2::3] == ["frame", "time", "腰.x", "'=1+1.x", "a,b.x"]
    assert_close(np.array(rows, float), np.c_[[0, 1, 2], [0, 0.04, 0.08], POSITIONS.reshape(3, 9)])


def test_a_long_take_has_each_frame_once(read, tmp_path):
    write_motion(read(chain(["Xposition"], np.c_[:600])), tmp_path / "out.csv")
    frames, times, places = np.loadtxt(tmp_path / "out.csv", delimiter=",", skiprows=1, encoding="utf-8").T[
        :3
    ]
    assert_close([frames, 25 * times, places], [range(600)] * 3)
