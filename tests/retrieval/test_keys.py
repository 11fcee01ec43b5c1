from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import BuyofuError
from buyofu_studio.motion.retargeting.mirror import reflection
from buyofu_studio.motion.retargeting.retarget import retarget
from buyofu_studio.numerics.arrays import unit
from buyofu_studio.retrieval.keys.describing import describe, key_of
from buyofu_studio.retrieval.keys.layout import KEY_SIZE, columns_of
from buyofu_studio.retrieval.keys.methods import SEARCH_METHODS
from buyofu_studio.retrieval.keys.ranking import Ranker
from buyofu_studio.retrieval.keys.som_key import SIDE, surface_of
from tests.motion.stick_figure import dancer
from tests.retrieval.figures import ODD_TAKES, markers
from tests.support import dancers, short_motion


def cosine(a, b):
    return abs(unit(a) @ unit(b))


def step_keys(performance, method):
    steps = performance.steps[:14]
    keys = [key_of(performance.motion.cut(start, end), method) for start, end, _ in steps]
    return np.array(keys), np.array([name for *_, name in steps])


def test_a_step_finds_the_same_step_of_another_dancer():
    (keys, names), (queries, wanted) = (step_keys(performance, "auto") for performance in dancers())
    ranker = Ranker("auto", keys)
    assert [names[ranker.scores(query).argmax()] for query in queries] == list(wanted)


@pytest.mark.parametrize("method", SEARCH_METHODS)
def test_rig_rate_units_and_axes_hardly_matter(method):
    motion = short_motion(300)
    slower = motion.at(np.arange(0, len(motion), motion.fps / 25), 25)
    other = retarget(slower, dancer(Rotation.from_euler("x", 90, degrees=True), scale=100))
    assert cosine(*(key_of(take, method)[: len(columns_of("whole_body"))] for take in (motion, other))) > 0.97


@pytest.mark.parametrize("method", SEARCH_METHODS)
def test_a_query_has_the_key_that_is_stored(method):
    motion = short_motion(500)
    assert np.array_equal(key_of(motion, method), describe(motion).keys[method])


def test_a_mirror_image_differs_only_in_its_limbs():
    ours, mirrored = (key_of(take, "auto") for take in (short_motion(), reflection(short_motion())))
    limbs = columns_of("left_arm")
    assert ours[: limbs[0]] == pytest.approx(mirrored[: limbs[0]], abs=1e-3)
    assert cosine(ours[limbs], mirrored[limbs]) < 0.99


def test_a_part_sees_only_its_own_joints():
    motion = short_motion()
    rotations = motion.rotations.copy()
    rotations[:, motion.body.roles["left_elbow"]] = Rotation.from_euler("z", 120, degrees=True).as_quat()
    keys = np.array([key_of(take, "auto") for take in (motion, replace(motion, rotations=rotations))])
    ranker = Ranker("auto", keys)
    assert ranker.scores(keys[0], part="lower_body")[1] > 0.99
    assert ranker.scores(keys[0], part="left_arm")[1] < 0.6


def test_markers_have_an_auto_key_only():
    bare = markers(short_motion(), np.eye(3))
    assert list(describe(bare).keys) == ["auto"]
    assert key_of(bare, "auto") == pytest.approx(key_of(short_motion(), "auto"), abs=1e-3)
    with pytest.raises(BuyofuError, match="joint rotations"):
        key_of(bare, "som")


@pytest.mark.parametrize("name", ODD_TAKES)
def test_an_odd_take_finds_itself(name):
    keys = describe(ODD_TAKES[name]()).keys
    assert (keys["auto"].shape, keys["auto"].dtype) == ((KEY_SIZE,), np.float32)
    for method, key in keys.items():
        assert Ranker(method, key[None]).scores(key) == pytest.approx([1], abs=1e-4)


def test_windows_cover_a_long_take_and_place_a_stretch_of_it():
    motion = dancers()[0].motion
    description = describe(motion)
    starts, ends = description.window_frames.T
    assert (starts[0], ends[-1]) == (0, len(motion))
    assert (starts[1:] < ends[:-1]).all()
    query = key_of(motion.cut(starts[7], ends[7]), "auto")
    assert Ranker("auto", description.keys["auto"][None]).scores_of(description.windows, query).argmax() == 7
    assert describe(short_motion()).windows.shape == (0, KEY_SIZE)


def test_the_surface_is_widest_along_its_first_axis():
    surface = surface_of(short_motion(300))
    assert surface.shape == (SIDE, SIDE, 3)
    first, second, third = surface.std(axis=(0, 1))
    assert first > second > third > 0
