from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.formats.motions.motion_files import read_captured, read_motion, write_motion
from buyofu_studio.motion import FINGERS, Motion, Skeleton
from buyofu_studio.motion.corrections import corrected
from buyofu_studio.motion.figure.mannequin import figure_for
from buyofu_studio.motion.figure.points import with_points
from buyofu_studio.motion.fitting.takes import fitted
from buyofu_studio.motion.markers.limbs import ROLES
from buyofu_studio.motion.retargeting.mirror import reflection
from buyofu_studio.motion.skeleton import SLIDES
from buyofu_studio.motion.summary import summary_of
from buyofu_studio.numerics.arrays import lengths
from buyofu_studio.project.storage.motion_records import chunks_of, description_of, motion_from
from tests.motion.stick_figure import as_markers
from tests.support import short_motion


def points(names, places, fps):
    count = len(names)
    skeleton = Skeleton(tuple(names), (-1,) * count, np.zeros((count, 3)), (SLIDES,) * count)
    return Motion(skeleton, fps, np.array(places, np.float32), None)


def limbs(motion):
    return motion.points()[:, [motion.body.roles[role] for role in ROLES]]


def apart(a, b):
    """How far each joint of the limbs is off in each frame, in body heights."""
    return lengths(limbs(a) - limbs(b)) / b.body.height


def largest_turn(motion):
    agreement = np.abs((motion.rotations[1:] * motion.rotations[:-1]).sum(axis=2))
    return np.degrees(2 * np.arccos(agreement.min().clip(max=1)))


@pytest.fixture(scope="module")
def dance():
    return short_motion(400)


def landmarks(dance, change=lambda places: None):
    """Only the twelve joints of the limbs, as the barest pose estimator gives them."""
    places = limbs(dance)
    change(places)
    return points([role.replace("foot", "ankle") for role in ROLES], places, dance.fps)


@pytest.mark.parametrize(("tilt", "scale"), [(0, 1), (90, 1000), (180, 0.01)])
def test_a_skeleton_is_found_again_from_its_joints(dance, tilt, scale):
    turn = Rotation.from_euler("x", tilt, degrees=True).as_matrix()
    take = fitted(points(dance.skeleton.names, scale * dance.positions() @ turn.T, dance.fps))
    assert lengths(limbs(take) @ turn / scale - limbs(dance)).max() < 0.01 * dance.body.height
    assert take.warnings == () and list(take.skeleton.sliding) == [0]
    for finger, chain in dance.body.fingers.items():
        found = take.points()[:, take.body.fingers[finger][2]] @ turn / scale
        assert lengths(found - dance.points()[:, chain[-2]]).mean() < 0.006 * dance.body.height


def test_twelve_noisy_landmarks_give_a_whole_steady_body(dance):
    noise = np.random.default_rng(0).normal(0, 0.01 * dance.body.height, limbs(dance).shape)
    noisy = landmarks(dance, lambda places: np.add(places, noise, out=places))
    take = fitted(noisy)
    assert len({take.body.roles[role] for role in ("pelvis", "chest", "head", *ROLES)}) == 15
    assert apart(take, dance).mean() < 0.75 * apart(noisy, dance).mean()
    assert largest_turn(take) < 20 and take.warnings == ()


def test_swapped_sides_are_put_back_and_reported(dance):
    def swap(places):
        places[100:104, 4:8] = places[100:104, [5, 4, 7, 6]]
        places[250:251] = places[250:251, np.arange(12) ^ 1]

    take = fitted(landmarks(dance, swap))
    assert apart(take, dance).max() < 0.02
    assert take.warnings == ("Swapped sides were put back in the skeleton: 2, the first at frame 100.",)
    assert apart(take.captured, dance).max() > 0.1


def test_a_spike_is_kept_out_and_reported(dance):
    def spike(places):
        places[200, ROLES.index("left_wrist")] += 0.3 * dance.body.height

    take = fitted(landmarks(dance, spike))
    assert apart(take, dance).max() < 0.02
    assert take.warnings == (
        "Spikes were kept out of the skeleton: 1, most in left_wrist, the first at frame 200.",
    )


def test_joints_are_found_under_the_markers_on_the_skin(dance):
    places, axes = dance.pose(slice(None))
    worn = {"SACR": ("pelvis", 0, 0.03, -0.08)}
    for side, sign in (("left", 1), ("right", -1)):
        for name, role, *offset in (
            ("ASI", "pelvis", 0.07 * sign, 0.02, 0.04),
            ("KNE", f"{side}_knee", 0.03 * sign, 0, 0),
            ("ANK", f"{side}_foot", 0.02 * sign, 0, 0),
            ("TOE", f"{side}_toe", 0, 0, 0),
            *(
                (name, f"{side}_{joint}", 0, 0, 0)
                for name, joint in (("SHO", "shoulder"), ("ELB", "elbow"), ("WRI", "wrist"))
            ),
        ):
            worn[side[0].upper() + name] = (role, *offset)
    paths = [
        places[:, dance.body.roles[role]] + axes[:, dance.body.roles[role]] @ offset * dance.body.height
        for role, *offset in worn.values()
    ]
    markers = points(list(worn), np.stack(paths, axis=1), dance.fps)
    legs = [ROLES.index(role) for role in ROLES if role.endswith(("hip", "knee", "foot"))]
    assert apart(fitted(markers), dance)[:, legs].mean() < 0.4 * apart(markers, dance)[:, legs].mean()


def test_left_handed_axes_do_not_make_a_mirror_image(dance):
    written = points(dance.skeleton.names, dance.positions() * [-1, 1, 1], dance.fps)
    take = fitted(written)
    assert apart(take, dance).max() < 0.01 and "left-handed" in take.warnings[0]
    assert take.captured is written
    figure = figure_for(take).solids(*(each[0] for each in take.pose(slice(50, 51))))
    beads = with_points(figure, take, 50)[len(figure) :]["start"]
    assert beads == pytest.approx(
        take.body.to_stage(dance.positions()[50, list(written.body.members)]), abs=1e-4
    )


def test_unlabelled_markers_are_not_the_body(dance):
    stray = np.random.default_rng(0).uniform(0, dance.body.height, (1, 30, 3)) + np.zeros((len(dance), 1, 1))
    names = (
        [f"Hana:{role}" for role in ROLES]
        + [f"*{n}" for n in range(15)]
        + [f"Unlabeled_{n}" for n in range(15)]
    )
    take = fitted(points(names, np.hstack([limbs(dance), stray]), dance.fps))
    assert summary_of(take)["dancers"] == ["Hana"] and apart(take, dance).max() < 0.02


def test_the_points_are_in_the_table_and_the_skeleton_in_bvh(dance, tmp_path):
    take = fitted(landmarks(dance)).cut(10, 50)
    assert summary_of(take)["joints"] == list(landmarks(dance).skeleton.names)
    write_motion(take, tmp_path / "out.csv")
    write_motion(read_captured(tmp_path / "out.csv"), tmp_path / "out.bvh")
    assert read_captured(tmp_path / "out.csv").positions() == pytest.approx(limbs(dance)[10:50], abs=1e-3)
    assert apart(read_motion(tmp_path / "out.bvh"), take).max() < 0.01


def test_a_changed_dance_drops_the_points_and_a_correction_keeps_them(dance):
    take = fitted(landmarks(dance))
    assert reflection(take).fit is None and replace(take, fps=5).captured.fps == 5
    larger = corrected(take, scale=10)
    assert limbs(larger) == pytest.approx(10 * limbs(take), abs=0.002 * larger.body.height)
    assert larger.captured.positions() == pytest.approx(10 * limbs(dance), rel=1e-5)


def stored(motion):
    chunks = list(chunks_of(motion))
    return motion_from(description_of(motion), lambda name: (data for n, _, data in chunks if n == name))


def test_a_fit_is_stored_and_points_stored_without_one_gain_it(dance):
    take = fitted(as_markers(dance))
    for again in (stored(take), stored(take.captured)):
        assert np.array_equal(again.rotations, take.rotations) and again.body == take.body
        assert np.array_equal(again.captured.translations, take.captured.translations)


@pytest.mark.parametrize("frames", [1, 2, 4, 5])
def test_the_shortest_takes_and_flat_ones(dance, frames):
    take = fitted(landmarks(dance.cut(0, frames), lambda places: places[..., 2].fill(0)))
    assert len(take) == frames and lengths(take.rotations) == pytest.approx(1, abs=1e-4)


def test_real_markers_come_near_the_labs_own_skeleton(data):
    ours, theirs = (
        read_motion(next(data.glob(f"formats/*/HDM_dg_06-03_03_120.{kind}"))) for kind in ("c3d", "amc")
    )
    a, b = (take.body.to_stage(limbs(take)).reshape(-1, 3) for take in (ours, theirs))
    a, b = a - a.mean(axis=0), b - b.mean(axis=0)
    assert lengths(Rotation.align_vectors(b, a)[0].apply(a) - b).mean() < 0.03


def lowest(motion):
    return motion.body.to_stage(motion.points())[..., 1].min(axis=1)


def test_landmarks_counted_from_the_hips_stand_on_the_floor(dance):
    def lean(places):
        places -= places[:, :2].mean(axis=1, keepdims=True)
        places[:] = places @ Rotation.from_euler("z", np.linspace([0], [0.9], len(places))).as_matrix()

    take = fitted(landmarks(dance, lean))
    assert "counted from the hips" in take.warnings[0] and np.ptp(lowest(take)) < 0.06


def test_walking_towards_the_camera_is_travel_and_not_sinking(dance):
    def film(places):
        places -= places[:, :2].mean(axis=1, keepdims=True)
        nearness = np.linspace(0.25, 0.5, len(places))[:, None, None]
        places[:] = (places / dance.body.height - [0, 0.3, 0]) * nearness * [1, -1, -1] + [0.5, 0.5, 0]

    take = fitted(landmarks(dance, film))
    assert np.ptp(lowest(take)) < 0.08 and -np.diff(take.translations[[0, -1], 0, 2]) > take.body.height
    figure = figure_for(take).solids(*(each[0] for each in take.pose(slice(399, 400))))
    beads = with_points(figure, take, 399)[len(figure) :]["start"]
    assert lengths(beads - take.body.to_stage(limbs(take)[399])).max() < 0.06


def test_numbered_hand_landmarks_become_fingers(dance):
    body, places = dance.body, dance.points()
    hand = [
        body.roles["left_wrist"],
        *(point for finger in FINGERS for point in body.fingers[f"left_{finger}"][-4:]),
    ]
    names = [
        *(f"body_{role}" for role in ROLES),
        "body_left_index",
        *(f"left_hand_{n:04d}" for n in range(21)),
    ]
    take = fitted(points(names, np.hstack([limbs(dance), places[:, [hand[6], *hand]]]), dance.fps))
    assert set(take.body.fingers) == {f"left_{finger}" for finger in FINGERS}
    index = take.points()[:, take.body.fingers["left_index"]]
    assert lengths(index - places[:, hand[5:9]]).mean() < 0.004 * body.height
