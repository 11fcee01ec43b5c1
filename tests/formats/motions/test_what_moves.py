"""Details of reading that the positions alone would not show."""

import numpy as np

from tests.formats.motions.small_takes import PLACES, c3d_bytes


def test_a_c3d_cut_short_gives_every_whole_frame_that_it_has(read):
    content = c3d_bytes(np.tile(PLACES, (20, 1, 1)), hidden=())
    start = 512 * (int.from_bytes(content[16:18], "little") - 1)
    motion = read(content[: start + 32 * 50 + 7], "take.c3d")
    assert len(motion) == 50
    assert "after 50 of its 60 frames" in " ".join(motion.warnings)
