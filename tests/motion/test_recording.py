from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from buyofu_studio.motion import recording
from tests.motion.stick_figure import FRAMES, as_markers, dancer

both_kinds = pytest.mark.parametrize("motion", [dancer(), as_markers(dancer())], ids=["skeleton", "markers"])


def test_positions_agree_with_scipy_joint_by_joint(monkeypatch):
    monkeypatch.setattr(recording, "_BLOCK", 7)
    skeleton = dancer().skeleton
    local = [Rotation.random(FRAMES, rng=joint) for joint in range(len(skeleton))]
    motion = replace(dancer(), rotations=np.stack([turn.as_quat() for turn in local], 1).astype(np.float32))
    turns, places = [local[0]], [motion.translations[:, 0]]
    for joint, parent in list(enumerate(skeleton.parents))[1:]:
        places.append(places[parent] + turns[parent].apply(skeleton.offsets[joint]))
        turns.append(turns[parent] * local[joint])
    assert_allclose(motion.positions(), np.stack(places, 1), atol=1e-5)


@both_kinds
def test_a_cut_shares_frames_and_body(motion):
    cut = motion.cut(5, 10)
    assert (len(cut), cut.seconds, cut.body) == (5, 0.5, motion.body)
    assert_allclose(cut.positions(), dancer().positions()[5:10], atol=1e-6)


@both_kinds
def test_sampling_between_frames_and_past_the_ends(motion):
    places, sampled = motion.positions(), motion.at(np.array([-1, 2.5, 99]), 60)
    assert sampled.fps == 60
    assert_allclose(sampled.positions(), [places[0], (places[2] + places[3]) / 2, places[-1]], atol=1e-6)


@both_kinds
def test_a_motion_cannot_be_changed(motion):
    with pytest.raises(ValueError, match="read-only"):
        motion.translations[0] = 0
