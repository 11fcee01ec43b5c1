"""Pairs to blend, and readings taken from blends."""

import csv
from functools import cache

import numpy as np

from buyofu_studio import read_motion
from buyofu_studio.numerics.arrays import lengths
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import silent
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.mix import Alignment, Method, Mix
from buyofu_studio.synthesis.style.origins import BORROWED, Origins
from buyofu_studio.synthesis.style.pairing import _paired, pair_up
from tests.support import dancers

PLANTED, NEAR_FLOOR = 0.1, 0.02  # body heights a second, and body heights


@cache
def demo_pair():
    """The first eight steps of the synthetic woman and man."""
    return pair_up(*(dancer.motion.cut(0, dancer.steps[7][1]) for dancer in dancers()))


@cache
def recorded_pairs(data):
    """By the name of take A and B, each with its kind of match."""
    with (data / "style" / "pairs.csv").open() as file:
        rows = list(csv.DictReader(file))
    return {
        f"{row['a']} {row['b']}": (
            row["match"],
            pair_up(*(read_motion(data / "style" / row[s]) for s in "ab")),
        )
        for row in rows
    }


def matched_at(a, b, stops=(), path=None, method=None):
    """Two takes as they stand, matched at these `stops` and along `path`, or else evenly between them."""
    anchors = np.array([(0, 0), *stops, (len(a) - 1, len(b) - 1)])
    path = np.interp(np.arange(len(a)), *anchors.T) if path is None else path
    alignment = Alignment(tuple(stops), 1, None, (np.zeros(len(a)), np.zeros(len(b))), path)
    origins = Origins.uncut(len(a)), Origins.uncut(len(b))
    return _paired(a, b, origins, method or Method(), alignment, silent)


def blended(pair, *ratio, **settings):
    return Blend(pair, Mix(*ratio, **settings)).render()


def angles(a, b):
    return lengths(quaternions.to_rotation_vectors(quaternions.multiply(quaternions.inverse(a), b)))


def jolt(motion):
    return lengths(np.diff(motion.points(), 2, axis=0)).max()


def recorded_takes(pair):
    return pair.a, (pair.led_by_b or pair).b


def recorded_sources(blend, later=0.001):
    """For each frame of the blend, the frames of the two recordings that it is made from."""
    sources = blend.sources(np.arange(len(blend)) + later)
    return [own.frames[frames.astype(int)] for own, frames in zip(blend.pair.origins, sources, strict=True)]


def error_against_a_slowed_copy(dance, method):
    """Halfway to an unevenly slowed copy lies the same dance, half as slowed. In body heights."""
    phase = np.linspace(0, 1, round(1.3 * len(dance)))
    frames = (phase + 0.05 * np.sin(4 * np.pi * phase)) * (len(dance) - 1)
    made, halfway = (
        blended(pair_up(dance, dance.at(frames, dance.fps), method)),
        (frames + np.arange(len(frames))) / 2,
    )
    right = dance.at(np.interp(np.linspace(0, halfway[-1], len(made)), halfway, frames), dance.fps)
    return lengths(made.positions() - right.positions()).mean() / dance.body.height


def soles(motion, legs):
    """For each frame and foot: the height of its lowest point, and the speed of its stillest."""
    points = motion.body.to_stage(legs.pose(motion.translations, motion.rotations)[0])[:, legs.soles]
    return points[..., 1].min(axis=2), lengths(np.diff(points[..., ::2], axis=0)).min(axis=2) * motion.fps


def footwork(blend, pair, legs):
    """Where both dancers have a foot planted: the blend's mean slide, and that of the dancer who slides more.

    Also how far its feet go below the lowest that the dancers' do. All are in body heights (a second).
    The dancers are measured as recorded, so what a cut adds counts against the blend.
    """
    heights, slides = soles(blend.render(), legs)
    recorded = [frames[:-1] for frames in recorded_sources(blend, 0.5)]
    readings = [soles(take, legs) for take in recorded_takes(pair)]
    own_slides, are_planted = [], []
    for (own_heights, own_slide), frames in zip(readings, recorded, strict=True):
        frames = np.minimum(frames, len(own_slide) - 1)
        own_slides.append(own_slide[frames])
        is_low = own_heights[frames] < np.percentile(own_heights, 10) + NEAR_FLOOR
        are_planted.append((own_slide[frames] < PLANTED) & is_low)
    for side, frames in enumerate(recorded):
        for values in (own_slides, are_planted):
            values[side][frames == BORROWED] = values[1 - side][frames == BORROWED]
    planted, floor = np.all(are_planted, axis=0), min(own_heights.min() for own_heights, _ in readings)
    return (
        slides[planted].mean(),
        max(own[planted].mean() for own in own_slides),
        max(floor - heights.min(), 0),
    )
