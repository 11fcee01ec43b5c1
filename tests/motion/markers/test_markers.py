from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.motion.corrections import corrected, dancers_in
from buyofu_studio.motion.markers.gaps import filled, zeros_for_gaps
from buyofu_studio.motion.markers.limbs import ROLES
from buyofu_studio.motion.markers.links import bones_of, links_of
from buyofu_studio.motion.markers.names import named_roles
from buyofu_studio.motion.skeleton import SLIDES
from buyofu_studio.numerics.arrays import lengths
from tests.motion.stick_figure import as_markers, dancer, unnamed


def markers(names, places):
    count = len(names)
    skeleton = Skeleton(tuple(names), (-1,) * count, np.zeros((count, 3)), (SLIDES,) * count)
    return Motion(skeleton, 10, places.astype(np.float32), None)


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("LSHO", "left_shoulder"),
        ("LTOE", "left_toe"),
        ("RASI", "right_hip"),
        ("LtFtHip", "left_hip"),
        ("R.Wrist", "right_wrist"),
        ("LEFT_KNEE", "left_knee"),
        ("ankle_r", "right_foot"),
        ("lradius", "left_elbow"),
        ("右ひじ", "right_elbow"),
        ("V.Sacral", "pelvis"),
    ],
)
def test_usual_names(name, role):
    assert list(named_roles({0: name})) == [role]


def test_limbs_and_their_sides_are_found_without_names():
    take = as_markers(dancer(Rotation.from_euler("xz", [90, 130], degrees=True), scale=1000))
    body = unnamed(take).body
    wanted, found = (take.points()[0, [each.roles[role] for role in ROLES]] for each in (take.body, body))
    assert lengths(found - wanted).max() < 0.06 * body.height and body.up == (0, 0, 1)


def test_a_cloud_is_no_body():
    cloud = np.random.default_rng(0).uniform(size=(1, 30, 3)) + np.zeros((5, 1, 1))
    assert not markers(list(map(str, range(30))), cloud).body.is_human


def test_links_join_every_marker_but_a_stray_one():
    take = as_markers(dancer())
    take = markers(
        [*take.skeleton.names, "*1"], np.pad(take.points(), [(0, 0), (0, 1), (0, 0)], constant_values=3)
    )
    links = bones_of(take.body) + links_of(take.body, take.body.to_stage(take.points()))
    assert {end for link in links for end in link} == set(range(len(take.skeleton) - 1))


@pytest.mark.parametrize("gap", [slice(10, 50), slice(30), slice(40, None)])
def test_a_hidden_marker_turns_with_its_neighbours(gap):
    spin = Rotation.from_rotvec(np.linspace([0, 0, 0], [1, 6, 0], 60)).as_matrix()
    places = np.random.default_rng(0).normal(size=(4, 3)) @ spin
    hidden = np.zeros((60, 4), bool)
    hidden[gap, 0] = True
    assert filled(np.where(hidden[..., None], np.nan, places), hidden, 30) == pytest.approx(places, abs=1e-4)


def test_zeros_are_a_gap_only_where_a_marker_leaps_to_them():
    places = np.arange(-3.0, 4)[:, None, None] + np.array([[0.0] * 3, [100.0] * 3, [0.0] * 3])
    places[2, 1] = places[:, 2] = 0
    assert np.argwhere(zeros_for_gaps(places, np.zeros((7, 3), bool))).tolist() == [[2, 1]]


@pytest.mark.parametrize("mark", ":_")
def test_a_dancer_is_chosen_by_the_markers_prefix(mark):
    one = as_markers(dancer())
    names = [who + mark + name for who in ("Hana", "Ken") for name in one.skeleton.names]
    both = markers(names, np.hstack([one.points(), one.points() + 5]))
    assert dancers_in(both) == ["Hana", "Ken"] and len(dancers_in(one)) == 1
    ken = corrected(both, dancer=1)
    assert ken.points() == pytest.approx(one.points() + 5) and ken.body.roles == one.body.roles
    with pytest.raises(BuyofuError, match="no dancer 3"):
        corrected(both, dancer=2)


def test_a_dancer_is_chosen_by_root():
    skeleton = Skeleton(("a", "b"), (-1, -1), np.zeros((2, 3)), (SLIDES,) * 2, (0, 1), np.eye(3)[:2])
    both = Motion(skeleton, 10, np.float32([[[1, 1, 1], [2, 2, 2]]]), np.float32([[[0, 0, 0, 1]] * 2]))
    assert dancers_in(both) == ["a", "b"]
    assert corrected(both, dancer=1).points().tolist() == [[[2, 2, 2], [2, 3, 2]]]


def test_rate_units_and_up_axis_are_corrected():
    motion = dancer()
    result = corrected(replace(motion, given_body=motion.body), fps=25, scale=100, up="-Y")
    assert result.points() == pytest.approx(100 * motion.points(), abs=1e-3)
    assert (result.fps, result.body.up) == (25, (0, -1, 0))
    assert (result.body.height, result.body.floor) == pytest.approx((100 * motion.body.height, -170))


def test_taking_a_role_away_takes_its_fingers():
    body = corrected(dancer(), roles={"left_wrist": None, "left_hip": None}).body
    assert not body.is_human and {finger.partition("_")[0] for finger in body.fingers} == {"right"}


@pytest.mark.parametrize(
    ("role", "joint", "cause"),
    [
        ("pelvis", None, "needs a point"),
        ("left_wrist", "RightHand", "one point"),
        ("left_wrist", "Head", "must hang from"),
    ],
)
def test_a_map_that_cannot_work_is_refused(role, joint, cause):
    motion = dancer()
    with pytest.raises(BuyofuError, match=cause):
        corrected(motion, roles={role: joint and motion.skeleton.names.index(joint)})


@pytest.mark.parametrize("name", ["c3d/choreonet_dance.c3d", "trc/actor_run.trc", "trc/motek_ballet.trc"])
def test_real_markers_have_nearly_the_same_limbs_without_their_names(data, name):
    take = read_motion(data / "formats" / name)
    wanted, found = (
        take.points()[:, [body.roles[role] for role in ROLES]] for body in (take.body, unnamed(take).body)
    )
    assert np.median(lengths(found - wanted), axis=0).max() < 0.1 * take.body.height
