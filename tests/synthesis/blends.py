"""Pairs to blend, and readings taken from blends."""

import csv
from functools import cache

import numpy as np

from buyofu_studio import read_motion
from buyofu_studio.numerics import quaternions
from buyofu_studio.numerics.arrays import lengths
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.mix import Mix
from buyofu_studio.synthesis.style.pairing import pair_up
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


def blended(pair, *ratio, **settings):
    return Blend(pair, Mix(*ratio, **settings)).render()


def angles(a, b):
    return lengths(quaternions.to_rotation_vectors(quaternions.multiply(quaternions.inverse(a), b)))


def jolt(motion):
    return lengths(np.diff(motion.points(), 2, axis=0)).max()


def soles(motion, legs):
    """For each frame and foot: the height of its lowest point, and the speed of its stillest."""
    points = motion.body.to_stage(legs.pose(motion.translations, motion.rotations)[0])[:, legs.soles]
    return points[..., 1].min(axis=2), lengths(np.diff(points[..., ::2], axis=0)).min(axis=2) * motion.fps


def footwork(blend, legs):
    """Where both dancers have a foot planted: the blend's mean slide, and that of the dancer who slides more.

    Also how far its feet go below the lowest that the dancers' do. All are in body heights (a second).
    """
    heights, slides = soles(blend.render(), legs)
    planted, own_slides, floor = True, [], np.inf
    for take, frames in zip(
        (blend.pair.a, blend.pair.b), blend.sources(np.arange(len(blend) - 1) + 0.5), strict=True
    ):
        own_heights, own_slide = soles(take, legs)
        frames = frames.astype(int)
        planted &= (own_slide[frames] < PLANTED) & (
            own_heights[frames] < np.percentile(own_heights, 10) + NEAR_FLOOR
        )
        own_slides.append(own_slide[frames])
        floor = min(floor, own_heights.min())
    return (
        slides[planted].mean(),
        max(own[planted].mean() for own in own_slides),
        max(floor - heights.min(), 0),
    )
