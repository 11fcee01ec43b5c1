"""The cues, on steady speeds and on sine waves, which a Gaussian blur only scales."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from buyofu_studio.motion.track import track_of
from buyofu_studio.segmentation.steps import cues
from buyofu_studio.segmentation.steps.cues import closure, kinetics_of
from buyofu_studio.segmentation.steps.swells import Swells
from tests.segmentation.builders import blur_gain, kinetics_from, track_from
from tests.segmentation.exercises import take

TIME = np.arange(1800) / 30
MIDDLE = slice(800, 1000)


def wave(hertz, phase=0):
    return np.cos(2 * np.pi * hertz * TIME + phase)


def slope(hertz):
    """That of `wave` per second, by central differences."""
    return 30 * np.sin(2 * np.pi * hertz / 30) * wave(hertz, np.pi / 2)


def test_speeds_are_over_the_floor_but_those_of_the_limbs_are_seen_from_the_hips():
    standing = track_of(take(("rest", 0.2)), 30)
    points, time = standing.points.copy(), TIME[:6, None]
    points[:, standing.body.roles["left_foot"]] += time * [0, 0, 0.6]
    # The dancer faces along x and travels that way, and the left foot moves on ahead.
    kinetics = kinetics_of(
        replace(
            standing, points=points, travel=time * [0.5, 0, 0] + [0, 0.4, 0], heading=np.full(6, np.pi / 2)
        )
    )
    curves = np.column_stack([kinetics.body, kinetics.feet, kinetics.limbs, kinetics.hips, kinetics.height])
    assert curves == pytest.approx(np.tile([0.5 + 0.6 / 12, 1.1, 0.6 / 12, 0.5, 0.4], (6, 1)), abs=1e-4)


def test_without_limbs_the_fastest_point_stands_in_for_the_feet():
    kinetics = kinetics_of(track_from(TIME[:5, None, None] * [[0, 0.2, 0], [0.6, 0, 0.8]]))
    assert (kinetics.feet, kinetics.body) == (pytest.approx(1), pytest.approx(0.6))


@pytest.mark.parametrize(("speed", "moving"), [(0, 0), (0.01, 0.25), (0.02, 1), (3, 1)])
def test_a_dancer_is_moving_from_a_fiftieth_of_their_height_a_second(speed, moving):
    assert kinetics_from(9, body=np.full(9, float(speed))).moving == pytest.approx(moving)


def test_a_brisk_dancer_rests_below_a_fifth_of_their_upper_quartile_of_speed():
    assert kinetics_from(1001, body=np.arange(1001) / 100).moving[75] == pytest.approx(0.25)


def test_a_rest_fades_in_over_half_a_second_and_is_still_beside_dancing_half_a_second_later():
    kinetics = kinetics_from(200, body=np.repeat([0.02, 0], 100))
    assert kinetics.moving == pytest.approx(norm.sf(np.arange(200), 99.5, 15) ** 2, abs=1e-3)
    assert kinetics.beside_dancing[15:] == pytest.approx(kinetics.moving[:-15])


def test_paces_are_the_logarithms_of_the_blurred_speeds_of_body_and_feet():
    paces = kinetics_from(1800, body=1 + wave(2), feet=np.zeros(1800)).paces[MIDDLE]
    assert np.exp(paces[:, 0]) == pytest.approx(1.05 + blur_gain(0.1, 2) * wave(2)[MIDDLE], abs=1e-3)
    assert np.exp(paces[:, 1]) == pytest.approx(0.05)


def test_swells_are_those_of_body_and_feet_together():
    for swing, wanted in ((0.55, Swells(0, 0)), (0.65, Swells(1, 30))):
        assert kinetics_from(1800, paces=np.outer(wave(1), [swing, 0])).swells == wanted


@pytest.mark.parametrize("hertz", [0.5, 4])
@pytest.mark.parametrize(("column", "name"), list(enumerate(["body", "feet", "limbs", "hips", "height"])))
def test_an_accent_is_a_quick_swell_of_one_curve_and_a_faint_one_stays_faint(column, name, hertz):
    curve, swell = np.exp(0.1 * wave(hertz) - 2) - 0.05, 0.1 * wave(hertz)
    if name == "height":
        curve, swell = 0.001 * wave(hertz), 0.001 * slope(hertz) / 0.05
    wanted = np.zeros((1800, 5))
    wanted[:, column] = swell * (blur_gain(0.033, hertz) - blur_gain(0.33, hertz))
    wanted /= np.sqrt(wanted.var(axis=0) + 0.03**2)
    assert np.abs(kinetics_from(1800, **{name: curve}).accents - wanted)[MIDDLE].max() < 0.015


def closure_of(scale=2, clearness=0, **curves):
    return closure(kinetics_from(1800, swells=Swells(clearness, 0), **curves), scale)[MIDDLE]


@pytest.mark.parametrize(("scale", "blur"), [(1, 0.06), (5, 0.1)])
@pytest.mark.parametrize(("name", "weight"), [("body", 0.55), ("feet", 0.35)])
def test_the_closure_of_slowing_down_and_setting_off_stays_as_tuned(name, weight, scale, blur):
    """A ripple so slight that its logarithm is a sine wave too, and is measured against the floor of 0.4."""
    ripple = 0.001 * blur_gain(blur, 2) / 0.4
    wanted = ripple * (-weight * wave(2) + 0.4 * 0.1 * slope(2))
    assert closure_of(scale, **{name: 0.95 + 0.001 * wave(2)}) == pytest.approx(wanted[MIDDLE], abs=3e-6)


@pytest.mark.parametrize(("clearness", "weight"), [(0, 0.9), (0.5, 0.45), (1, 0)])
def test_the_closure_of_rising_fades_with_clear_stops_as_tuned(clearness, weight):
    rise = 0.01 * blur_gain(0.1, 1) * wave(1)
    wanted = weight * rise / np.sqrt(rise.var() + 0.005**2)
    assert closure_of(clearness=clearness, height=0.5 + 0.01 * wave(1)) == pytest.approx(
        wanted[MIDDLE], abs=1e-3
    )


def test_nothing_closes_far_from_any_dancing():
    bouncing = {"height": wave(1)}
    assert closure_of(beside_dancing=np.full(1800, 0.25), **bouncing) == pytest.approx(
        closure_of(**bouncing) / 4
    )


def test_a_slow_trend_is_no_cue():
    left = (1 - blur_gain(1.5, 0.1)) * wave(0.1)
    assert cues._salient(wave(0.1), 30, 1000)[MIDDLE] == pytest.approx(left[MIDDLE] / 1000, abs=1e-6)


def test_a_cue_is_measured_against_the_twenty_seconds_around_it():
    salient = cues._salient(wave(15) * np.where(TIME < 30, 1, 3), 30, 0)
    assert salient[[598, 750, 1202]] == pytest.approx([1, 1 / 3**0.5, 1], abs=2e-3)
