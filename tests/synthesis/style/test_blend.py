import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.numerics.arrays import lengths
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.synthesis.style import blend as blending
from buyofu_studio.synthesis.style.anatomy import (
    PART_NUMBERS,
)
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.differences import differences
from buyofu_studio.synthesis.style.mix import BLEND_PARTS, Method, Mix
from buyofu_studio.synthesis.style.origins import Origins
from buyofu_studio.synthesis.style.pairing import pair_up
from tests.motion import stick_figure
from tests.synthesis.blends import (
    angles,
    blended,
    demo_pair,
    footwork,
    jolt,
    matched_at,
    recorded_pairs,
    recorded_takes,
)
from tests.synthesis.figures import (
    FEET,
    crouching,
    figure,
    hung,
    lone_joint,
    places,
    rod,
    shifted,
    turns,
    walking_to,
    wandering,
    z_up,
)

MIXES = [
    Mix(),
    Mix(0.2, timing=1, pose=0.7, strength=1.5),
    Mix(0, style=1),
    Mix(strength=0),
    Mix(-0.5),
    Mix(0, parts={"left_leg": 1, "right_arm": 1.5}),
    Mix(0.5, parts={"trunk": 0, "right_leg": 0}),
]


@pytest.fixture
def pair():
    return demo_pair()


def upper(pair):
    """The joints that keeping the feet planted never touches."""
    return ~np.isin(pair.parts, [PART_NUMBERS["left_leg"], PART_NUMBERS["right_leg"]])


def restores(pair):
    for ratio, take in enumerate(recorded_takes(pair)):
        restored = blended(replace((pair, pair.led_by_b or pair)[ratio], footing=None), ratio)
        assert angles(restored.rotations, take.rotations).max() < 1e-5
        assert np.abs(blended(pair, ratio).points() - take.points()).max() < 1e-5 * take.body.height


def test_sources_are_the_frames_of_the_two_takes_that_are_in_step():
    blend = Blend(matched_at(figure(21), figure(41), [(10, 30)]), Mix())
    assert len(blend) == 31
    assert np.array(blend.sources(np.array([-3.0, 10, 25, 99]))) == pytest.approx(
        np.array([[0, 5, 15, 20], [0, 15, 35, 40]])
    )


def test_the_path_is_a_mixed_base_with_a_mixed_style_at_any_strength(monkeypatch):
    """Each take bulges sideways in its middle frame, where the base is halfway."""
    monkeypatch.setattr(blending, "_BLOCK", 2)
    a, b = (
        rod([[0, 0, 0], [1, 0, 1], [0, 0, 2]], [0, 0.1, 0]),
        rod([[0, 0, 0], [3, 0, 5], [0, 0, 10]], [0, 0.3, 0]),
    )
    made = blended(matched_at(a, b), pose=0.25, style=0.75, strength=2)
    assert made.translations[:, 0] == pytest.approx(np.array([[0, 0, 0], [5, 0, 2], [0, 0, 4]]), abs=1e-5)
    assert turns(made, "rod").as_rotvec()[:, 1] == pytest.approx([0, 0.5, 0], abs=1e-6)


@pytest.mark.parametrize(("as_published", "angle"), [(False, 0), (True, np.pi)])
def test_only_the_papers_styles_meet_round_the_back(as_published, angle):
    a, b = (rod(np.zeros((3, 3)), [0, swing, 0]) for swing in (2, -2))
    made = blended(matched_at(a, b, method=Method(as_published)))
    assert turns(made, "rod")[1].magnitude() == pytest.approx(angle, abs=1e-5)


@pytest.mark.parametrize("rig", [hung, z_up])
@pytest.mark.parametrize("mix", [Mix(0, stops={10: 1}), Mix(0, part_stops={"left_leg": {10: 1}}), Mix(1.5)])
def test_a_static_root_or_another_axis_up_makes_no_difference(rig, mix):
    takes = walking_to([0.3, 0, 0], 21), shifted(wandering(21, 2), np.outer(range(21), [0, 0, 0.05]))
    plain, other = (Blend(matched_at(*both, [(10, 10)]), mix).render() for both in (takes, map(rig, takes)))
    assert other.points() == pytest.approx(rig(plain).points(), abs=1e-3)


@pytest.mark.parametrize(
    "by_stop", [{"stops": {10: 1}}, {"part_stops": {"left_leg": {10: 1}, "right_leg": {10: 1}}}]
)
def test_a_ratio_at_a_stop_mixes_the_moves_and_not_the_places(by_stop):
    """B gains a metre in each half. The ratio averages 0.5 over each, so the blend gains half a metre."""
    made = blended(matched_at(crouching(21), walking_to([2, 0, 0], 41), [(10, 20)]), 0, **by_stop)
    assert made.translations[-1, 0, 0] == pytest.approx(1, abs=1e-4)
    assert places(made, *FEET)[-1, :, 0] == pytest.approx([1.1, 0.9], abs=0.05)


def test_the_feet_go_by_as_frames_though_b_has_twice_as_many():
    """Both dancers have their feet under the pelvis all the way, and so has the blend at a stop."""
    pair = matched_at(walking_to([1, 0, 0], 21), walking_to([1, 0, 2], 41), [(10, 20)])
    blend = Blend(pair, Mix(0, parts={"left_leg": 1}, stops={10: 0.5}))
    made = blend.at(blend.frame_of(np.array([10.0])))
    under = places(made, *FEET) - places(made, "pelvis")
    assert np.allclose(under, places(crouching(), *FEET) - places(crouching(), "pelvis"), atol=0.03)


def test_frames_of_a_are_counted_as_recorded_where_a_has_been_cut():
    pair = matched_at(figure(10), figure(19))
    pair = replace(pair, origins=(Origins(np.r_[0:5, 15:20], 20), Origins.uncut(19)))
    assert Blend(pair, Mix(1)).frame_of(np.array([3.0, 17])) == pytest.approx([6, 14])


def test_the_body_comes_down_for_a_leg_that_is_too_short():
    """Two strides of opposite lean have their feet on the floor. Their mean has the feet too far below."""
    a, b = (figure(2, LeftUpLeg=[lean, 0, 0], RightUpLeg=[-lean, 0, 0]) for lean in (0, 0.8))
    pair = matched_at(a, shifted(b, [0, -0.84 * (1 - np.cos(0.8)), 0]))
    made, free = blended(pair, 1.3), blended(replace(pair, footing=None), 1.3)
    assert (free.translations - made.translations)[..., 1].min() > 0.005


def test_base_times_style_restores_each_take(pair):
    restores(pair)
    assert angles(blended(pair, 0).rotations, pair.a.rotations).max() < 1e-5


def test_without_style_a_joint_takes_the_shortest_way_between_stops(pair):
    base = blended(pair, 0, strength=0).rotations[:, upper(pair)]
    start, end = pair.anchors[3:5, 0]
    assert angles(base[[start, end]], pair.a.rotations[[start, end]][:, upper(pair)]).max() < 1e-5
    way = angles(base[start:end], base[start + 1 : end + 1]).sum(axis=0)
    assert way == pytest.approx(angles(base[start], base[end]), abs=1e-4)


def test_timing_changes_only_when_poses_come(pair):
    blend, frames = Blend(pair, Mix(0, timing=1)), np.arange(len(pair.a), dtype=float)
    assert blend.frame_of(pair.anchors[:, 0]) == pytest.approx(pair.anchors[:, 1])
    assert angles(blend.at(blend.frame_of(frames)).rotations, pair.a.rotations).max() < 1e-4


def test_pose_changes_only_the_poses_at_stops(pair):
    made, base = (blended(pair, 0, pose=1, strength=strength).rotations for strength in (1, 0))
    assert len(made) == len(pair.a)
    assert angles(made[pair.anchors[:, 0]], pair.b.rotations[pair.anchors[:, 1]])[:, upper(pair)].max() < 1e-5
    style = quaternions.to_rotation_vectors(quaternions.multiply(quaternions.inverse(base), made))
    assert np.abs(style - pair.split[0].turns)[:, upper(pair)].max() < 1e-5


def test_style_changes_only_the_way_between_stops(pair):
    changes = angles(blended(pair, 0, style=1).rotations, pair.a.rotations)
    assert changes[pair.anchors[:, 0]].max() < 1e-4
    assert changes.max() > 0.1


@pytest.mark.parametrize("part", ["left_arm", "right_arm", "head", "trunk"])
def test_a_ratio_on_one_part_leaves_the_rest_alone(pair, part):
    plain, changed = blended(pair, 0.3), blended(pair, 0.3, parts={part: 1})
    moved = angles(plain.rotations, changed.rotations).max(axis=0) > 1e-5
    assert set(pair.parts[moved]) == {PART_NUMBERS[part]}
    assert np.array_equal(plain.translations, changed.translations)


def test_fingers_go_with_their_arm(pair):
    assert pair.parts[pair.a.body.fingers["left_index"][1]] == PART_NUMBERS["left_arm"]


def test_a_ratio_at_one_stop_reaches_only_to_its_neighbours(pair):
    frames_a, frames_b = pair.anchors[4:7].T
    blend = Blend(pair, Mix(0, stops={int(frames_a[1]): 1}))
    made = blend.at(blend.frame_of(frames_a)).rotations
    wanted = np.stack(
        [pair.a.rotations[frames_a[0]], pair.b.rotations[frames_b[1]], pair.a.rotations[frames_a[2]]]
    )
    assert angles(made, wanted)[:, upper(pair)].max() < 1e-5


@pytest.mark.parametrize("mix", MIXES)
def test_a_few_frames_agree_with_the_whole(pair, mix):
    blend = Blend(pair, mix)
    frames = np.array([len(blend) - 1, 0, 77, 301])
    assert np.abs(blend.at(frames).points() - blend.render().points(frames)).max() < 1e-5 * pair.a.body.height


@pytest.mark.parametrize("mix", MIXES)
def test_planted_feet_neither_slide_nor_sink(pair, mix):
    slide, own_slide, depth = footwork(Blend(pair, mix), pair, pair.footing.legs)
    assert slide < own_slide + 0.002
    assert depth < 0.002
    assert jolt(Blend(pair, mix).render()) < 2 * max(jolt(pair.a), jolt(pair.b))


def test_feet_stay_planted_when_the_ratio_changes_at_every_stop(pair):
    """Such ratios hurry some spans, as the paper has it, so smoothness is judged at A's own pace."""
    blend = Blend(
        pair, Mix(stops={frame: index % 2 for index, (frame, _) in enumerate(pair.alignment.stops)})
    )
    slide, own_slide, depth = footwork(blend, pair, pair.footing.legs)
    assert slide < own_slide + 0.002
    assert depth < 0.002
    assert jolt(blend.at(blend.frame_of(np.arange(len(pair.a))))) < 2 * max(jolt(pair.a), jolt(pair.b))


def test_place_facing_and_rate_make_no_difference(pair):
    turn = Rotation.from_euler("y", 160, degrees=True)
    rotations = pair.a.rotations.copy()
    rotations[:, 0] = (turn * Rotation.from_quat(rotations[:, 0].copy())).as_quat()
    translations = (pair.a.translations @ turn.as_matrix().T + (90, 0, -40)).astype(np.float32)
    other = replace(pair.a, rotations=rotations, translations=translations)
    other = other.at(np.arange(0, len(other) - 0.9, 0.5), 2 * other.fps)
    assert (
        np.abs(blended(pair_up(pair.a, other)).points() - pair.a.points()).max() < 1e-3 * pair.a.body.height
    )


def spinning(degrees):
    """The stick figure, turning on the spot."""
    still = stick_figure.dancer().at(np.zeros(90), 30)
    rotations = still.rotations.copy()
    rotations[:, 0] = Rotation.from_rotvec(
        np.linspace(0, degrees, 90)[:, None] * (0, 1, 0), degrees=True
    ).as_quat()
    return replace(still, rotations=rotations)


def test_spins_blend_without_flipping_or_narrowing_the_stance():
    made = blended(pair_up(spinning(700), spinning(800)))
    assert angles(made.rotations[:, 0], spinning(750).rotations[:, 0]).max() < 0.01
    feet = made.points()[:, [made.body.roles["left_foot"], made.body.roles["right_foot"]]]
    assert lengths(feet[:, 0] - feet[:, 1]) == pytest.approx(0.2, abs=0.03)


def test_another_rig_is_brought_onto_the_first(pair):
    figure = stick_figure.dancer()
    mixed = pair_up(figure, pair.a)
    assert mixed.b.skeleton is figure.skeleton
    assert mixed.b.fps == figure.fps
    assert mixed.alignment.warning
    restores(mixed)


@pytest.mark.parametrize(
    "take",
    [lone_joint(), spinning(0), spinning(90).cut(0, 3), spinning(90).cut(0, 2)],
    ids=["no limbs", "motionless", "three frames", "two frames"],
)
def test_a_bare_take_blends_with_itself(take):
    bare = pair_up(take, take)
    assert bare.alignment.warning is None
    assert angles(blended(bare, 0.4, parts={"head": 1}).rotations, take.rotations).max() < 1e-4
    assert differences(bare).by_part_and_stop.shape == (len(BLEND_PARTS), len(bare.alignment.stops))


def test_differences_name_the_part_and_the_late_stop(pair):
    arm, rotations = pair.a.body.roles["right_shoulder"], pair.a.rotations.copy()
    rotations[:, arm] = quaternions.multiply(rotations[:, arm], np.float32([0, 0, np.sin(0.2), np.cos(0.2)]))
    raised = pair_up(pair.a, replace(pair.a, rotations=rotations))
    stops = [(frame, frame) for frame, _ in raised.alignment.stops]
    alignment = raised.alignment.with_stops(stops)
    by_part = differences(raised.realigned(alignment)).by_part_and_stop
    assert (by_part[PART_NUMBERS["right_arm"]] > 10).all()
    assert np.delete(by_part, PART_NUMBERS["right_arm"], axis=0).max() < 0.1
    late = differences(raised.realigned(alignment.moved(2, stops[2][0], stops[2][1] + 3))).timing
    assert late == pytest.approx(3 / pair.a.fps * (np.arange(len(stops)) == 2))


def test_playing_a_blend_needs_neither_numba_nor_scipy():
    code = "import sys, buyofu_studio.synthesis.style.blend; print({'numba', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_recordings_are_restored_and_matched(data):
    for name, (match, recorded) in recorded_pairs(data).items():
        restores(recorded)
        assert (recorded.alignment.warning is None) == match.startswith("same"), name


def test_the_main_slider_moves_steadily_from_feminine_to_masculine(data):
    pairs = [recorded for name, (_, recorded) in recorded_pairs(data).items() if "feminine" in name]
    assert len(pairs) == 10
    for recorded in (replace(pair, led_by_b=None) for pair in pairs):
        frames = np.arange(len(recorded.a), dtype=float)
        blends = [Blend(recorded, Mix(ratio)) for ratio in np.linspace(0, 1, 11)]
        points = np.array([blend.at(blend.frame_of(frames)).points() for blend in blends])
        from_a, from_b = (lengths(points - end).mean(axis=(1, 2)) for end in points[[0, -1]])
        assert np.diff(from_a) / from_a[-1] == pytest.approx(0.1, abs=0.03)
        assert np.diff(from_b) / from_b[0] == pytest.approx(-0.1, abs=0.03)
