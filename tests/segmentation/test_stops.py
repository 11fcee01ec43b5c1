from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import BuyofuError
from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.segmentation import stops
from buyofu_studio.segmentation.engine import match_groups, propose
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.segmentation.stops import speed_fit
from tests.segmentation.exercises import take


def tier_of(motion, **chosen):
    (tier,) = propose(motion, Settings(method="stops", **chosen)).tiers
    return tier


@pytest.mark.parametrize("part", ["whole_body", "upper_body", "left_wrist"])
@pytest.mark.parametrize("fps", [24, 100])
def test_a_swing_is_cut_at_its_ends_and_each_way_is_one_group(part, fps):
    tier = tier_of(take(("flap", 8), period=2, fps=fps), part=part)
    assert tier.part == part
    assert [span.start / fps for span in tier.spans[1:]] == pytest.approx(np.arange(0.5, 8), abs=0.1)
    there, back = ({span.group for span in tier.spans[first:-1:2]} for first in (1, 2))
    assert len(there) == len(back) == 1
    assert there != back
    assert min(span.confidence for span in tier.spans) > 0.6


def test_a_part_that_keeps_still_is_one_segment():
    assert len(tier_of(take(("flap", 8)), part="lower_body").spans) == 1


def test_the_count_and_the_scale_set_the_number_of_segments():
    motion = take(("flap", 12))
    assert len(tier_of(motion, count=5).spans) == 5
    assert len(tier_of(motion, scale=8).spans) < len(tier_of(motion, scale=1).spans) == 25


def test_the_fit_follows_the_speed():
    fit = speed_fit(take(("flap", 8), period=2, fps=120), Settings())
    assert len(fit.speed) == len(fit.fit) == 8 * fit.rate
    assert np.corrcoef(fit.speed, fit.fit)[0, 1] > 0.85


def test_known_codes_are_judged_on_the_part_alone():
    marching, resting, chosen = take(("march", 2)), take(("rest", 2)), Settings(method="stops")
    examples = [Example(marching, 0, 60, 1), Example(take(("flap", 2)), 0, 60, 2)]
    assert match_groups(resting, tier_of(resting, part="lower_body"), chosen, examples) == {0: 2}


def test_a_missing_part_is_named():
    skeleton = Skeleton(("point",), (-1,), np.zeros((1, 3)), (("Xposition", "Yposition", "Zposition"),))
    with pytest.raises(BuyofuError, match="Left arm"):
        tier_of(Motion(skeleton, 30, np.zeros((9, 1, 3), np.float32), None), part="left_arm")


def swinging_at(speeds, fps=30):
    """The left arm goes round at these radians a second."""
    motion = take(("rest", len(speeds) / fps))
    rotations = motion.rotations.copy()
    turns = np.cumsum(speeds)[:, None] / fps * [0, 0, 1]
    rotations[:, motion.skeleton.names.index("LeftArm")] = Rotation.from_rotvec(turns).as_quat()
    return replace(motion, rotations=rotations)


def bells(*centres, frames=150, width=8):
    return np.exp(-0.5 * ((np.arange(frames)[:, None] - centres) / width) ** 2).sum(axis=1)


def test_a_segments_confidence_is_the_depth_of_the_shallower_of_its_own_two_stops():
    """The first stop is a standstill, and at the second the speed is 2·exp(−½·1.5²) = 0.65 of a bell's."""
    spans = tier_of(swinging_at(6 * bells(30, 95, 119)), part="left_wrist", as_published=True).spans
    assert [span.start for span in spans] == pytest.approx([0, 62, 107], abs=1.5)
    assert [span.confidence for span in spans] == pytest.approx([1, 0.36, 0.36], abs=0.03)


def test_as_published_the_speed_is_that_of_hands_and_feet_as_recorded_and_no_repeats_are_named():
    motion = swinging_at(2 * bells(30, 75, 120) + 0.3 * (np.arange(150) % 4 < 2))
    wrist = motion.positions()[:, motion.body.roles["left_wrist"]] / motion.body.height
    speed = np.linalg.norm(np.gradient(wrist, axis=0), axis=1) * 30
    assert speed_fit(motion, Settings(as_published=True)).speed == pytest.approx(speed / 4, abs=1e-4)
    spans = tier_of(take(("flap", 8), period=2), as_published=True).spans
    assert [span.group for span in spans] == list(range(9))


@pytest.mark.parametrize(("fps", "count", "rate"), [(12, None, 12), (120, None, 30), (120, 25, 50)])
def test_the_speed_is_read_at_30_hertz_unless_the_take_has_fewer_frames_or_the_count_needs_more(
    fps, count, rate
):
    assert speed_fit(take(("flap", 0.5), fps=fps), Settings(count=count)).rate == rate


def test_our_speed_is_that_of_the_parts_path_without_its_jitter():
    motion = swinging_at(2 * bells(30, 75, 120) + 0.3 * (np.arange(150) % 4 < 2))
    wrist = motion.positions()[:, motion.body.roles["left_wrist"]] / motion.body.height
    speed = np.linalg.norm(np.gradient(gaussian_filter1d(wrist, 0.9, axis=0), axis=0), axis=1) * 30
    assert speed_fit(motion, Settings(part="left_wrist")).speed == pytest.approx(speed, abs=1e-4)


def test_the_speed_of_a_hand_is_that_of_its_fingers():
    assert speed_fit(take(("flap", 1)), Settings(part="left_hand")).speed == pytest.approx(0, abs=1e-3)


@pytest.fixture
def cuts_from(monkeypatch):
    """The cuts that are kept of stops at 0.17, 0.2, 1.03 and 1.07 seconds."""

    def cuts(fps=30, **chosen):
        fit = SimpleNamespace(speed=np.ones(60), mixture=SimpleNamespace(crossings=[5.2, 5.8, 31, 32]))
        monkeypatch.setattr(stops, "_fitted", lambda *_: fit)
        return [span.start for span in tier_of(take(("rest", 2), fps=fps), **chosen).spans[1:]]

    return cuts


def test_stops_within_a_tenth_of_the_scale_are_merged_unless_something_else_is_asked(cuts_from):
    assert cuts_from() == [6, 31]
    assert cuts_from(fps=100) == [20, 103]
    assert cuts_from(shortest=0.5) == [31]
    assert cuts_from(count=5) == cuts_from(as_published=True) == [5, 6, 31, 32]


def test_the_takes_ends_are_full_stops_and_a_crawl_is_no_peak():
    speed = np.array([0.5, 0.98, 0.4, 0.48, 0.1, 0.18, 0.15])
    assert stops._confidence(speed, np.array([0, 2, 4, 7])) == pytest.approx([0.6, 0.2, 0.5])


def test_a_sure_segment_is_certain_and_confidence_has_three_decimals():
    assert [span.confidence for span in tier_of(take(("rest", 1))).spans] == [1]
    confidence = [span.confidence for span in tier_of(take(("flap", 2), period=1.13)).spans]
    assert confidence == np.round(confidence, 3).tolist() != np.round(confidence, 2).tolist()


@pytest.mark.parametrize(("chosen", "samples"), [({}, 4.2), ({"scale": 5}, 10.5), ({"count": 2}, 3.15)])
def test_the_blur_under_which_stops_are_counted_stays_as_tuned(monkeypatch, chosen, samples):
    blurs, fit_mixture = [], stops.fit_mixture
    monkeypatch.setattr(
        stops,
        "fit_mixture",
        lambda speed, blur, **rest: blurs.append(blur) or fit_mixture(speed, blur, **rest),
    )
    speed_fit(take(("flap", 3)), Settings(**chosen))
    assert blurs == [pytest.approx(samples)]


def test_repeats_are_judged_on_the_part_alone():
    """The arms go up halfway through a march."""
    motion = take(("march", 4), period=2)
    rotations, arms = (
        motion.rotations.copy(),
        [motion.skeleton.names.index(name) for name in ("LeftArm", "RightArm")],
    )
    rotations[60:, arms] = 0, 0, 0, 1
    changed = replace(motion, rotations=rotations)
    assert tier_of(changed, part="left_knee") == tier_of(motion, part="left_knee")
