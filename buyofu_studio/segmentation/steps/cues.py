"""What the body shows where one step ends and the next begins."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.ndimage import maximum_filter1d, uniform_filter1d

from buyofu_studio.motion.features import posture, smoothed, speeds, velocity
from buyofu_studio.motion.track import Track, turned_about_y
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.segmentation.steps.swells import Swells, swells_of

_AT_REST = 0.05  # body heights per second
_MOVING, _SHARE_OF_BRISK = 0.02, 0.2  # a dancer rests under this speed, or this share of their brisk one
_BLUR, _BESIDE, _TREND, _SURROUNDINGS = 0.1, 0.5, 1.5, 20.0  # seconds
_LEAST_SPREAD_OF_PACE, _LEAST_SPREAD_OF_HEIGHT = (
    0.4,
    0.005,
)  # so that a mere slackening counts for less than a stop
_QUICKEST, _SLOWEST = 0.033, 0.33  # seconds of blur: accents are what lies between the two
_LEAST_SPREAD_OF_ACCENTS = 0.03
_FINEST_DETAIL = 0.06  # of the scale
_STILL, _PLANTED, _RISEN, _SETTING_OFF = 0.55, 0.35, 0.9, 0.4


@dataclass(frozen=True, eq=False)
class Kinetics:
    """One value for each sample. Speeds are over the floor, in body heights per second."""

    rate: float
    body: Floats  # the mean speed of the joints
    feet: Floats  # the speed of the faster foot; on a rig without limbs, of the fastest point
    limbs: Floats  # the mean speed of the joints as seen from the hips
    hips: Floats
    height: Floats  # of the hips

    @cached_property
    def moving(self) -> Floats:
        """From 0 where the dancer stands still to 1 where they dance."""
        least = max(_MOVING, _SHARE_OF_BRISK * float(np.percentile(self.body, 75)))
        share: Floats = np.minimum(smoothed(self.body, _BESIDE * self.rate) / least, 1) ** 2
        return share

    @cached_property
    def beside_dancing(self) -> Floats:
        """`moving`, carried a little way into each rest."""
        beside: Floats = maximum_filter1d(self.moving, 2 * round(_BESIDE * self.rate) + 1)
        return beside

    @cached_property
    def paces(self) -> Floats:
        """`(samples, 2)` the logarithms of the speeds of the body and the feet."""
        paces: Floats = np.log(
            smoothed(np.column_stack([self.body, self.feet]), _BLUR * self.rate) + _AT_REST
        )
        return paces

    @cached_property
    def swells(self) -> Swells:
        return swells_of(self.paces.mean(axis=1))

    @cached_property
    def accents(self) -> Floats:
        """`(samples, 5)` quick swells of speed and the bounce of the hips, whichever side leads."""
        paces = np.log(np.column_stack([self.body, self.feet, self.limbs, self.hips]) + _AT_REST)
        curves = np.column_stack([paces, velocity(self.height, self.rate) / _AT_REST])
        accents = smoothed(curves, _QUICKEST * self.rate) - smoothed(curves, _SLOWEST * self.rate)
        scaled: Floats = accents / np.hypot(accents.std(axis=0), _LEAST_SPREAD_OF_ACCENTS)
        return scaled


def kinetics_of(track: Track) -> Kinetics:
    def on_stage(points: Floats) -> Floats:
        return speeds(turned_about_y(points, track.heading[:, None]) + track.travel[:, None], track.rate)

    points = posture(track)
    joints = on_stage(points)
    feet = on_stage(track.of(["left_foot", "right_foot"])) if track.body.is_human else joints
    return Kinetics(
        track.rate,
        body=joints.mean(axis=1),
        feet=feet.max(axis=1),
        limbs=speeds(points, track.rate).mean(axis=1),
        hips=speeds(track.travel, track.rate),
        height=track.travel[:, 1],
    )


def closure(kinetics: Kinetics, scale: float) -> Floats:
    """How much each sample looks like the end of a step, in about standard deviations.

    The body is still, both feet are down, the dancer has risen, and the feet are about to set off.
    Where the dance has real stops the rise is left out, as it may as well come in mid-step.
    `scale` is about how many seconds a step lasts.
    """
    rate, blur = kinetics.rate, min(_BLUR, _FINEST_DETAIL * scale) * kinetics.rate
    body, feet = (np.log(smoothed(speed, blur) + _AT_REST) for speed in (kinetics.body, kinetics.feet))
    flowing = 1 - kinetics.swells.clearness
    closing: Floats = (
        _STILL * _salient(-body, rate, _LEAST_SPREAD_OF_PACE)
        + _PLANTED * _salient(-feet, rate, _LEAST_SPREAD_OF_PACE)
        + _RISEN * flowing * _salient(smoothed(kinetics.height, blur), rate, _LEAST_SPREAD_OF_HEIGHT)
        + _SETTING_OFF * _salient(velocity(feet + body, rate) * _BLUR, rate, _LEAST_SPREAD_OF_PACE)
    )
    return closing * kinetics.beside_dancing


def _salient(values: Floats, rate: float, least_spread: float) -> Floats:
    """Departures from the trend, against their usual size nearby. The floor keeps noise small."""
    departures = values - smoothed(values, _TREND * rate)
    variance = uniform_filter1d(departures.astype(float) ** 2, max(1, round(_SURROUNDINGS * rate)))
    salient: Floats = departures / np.sqrt(variance + least_spread**2)
    return salient
