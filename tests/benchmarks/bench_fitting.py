"""Fitting a skeleton to points, beside cutting the same take with `auto`.

The long takes are a real one played forwards and backwards. Times are CPU time, taken turn about.
"""

import time
from dataclasses import replace

import numpy as np

from buyofu_studio.formats.motions.motion_files import read_captured
from buyofu_studio.motion.fitting.takes import fitted
from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.settings import Settings
from tests.benchmarks.harness import Figure, recordings

TAKES = {
    "25 landmarks at 60 Hz": "kata/taikyoku1_athlete1.csv.gz",
    "41 markers at 80 Hz": "formats/c3d/choreonet_dance.c3d",
}


def lengthened(points, seconds):
    last = len(points) - 1
    frames = np.abs((np.arange(round(seconds * points.fps)) + last) % (2 * last) - last)
    return replace(points, translations=points.translations[frames])


def cpu_times(points, repeats):
    """The fit's includes finding the limbs among the points."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        dancer = fitted(replace(points))
        between = time.process_time()
        propose(dancer, Settings())
        times.append((between - start, time.process_time() - between))
    return np.min(times, axis=0)


def run():
    for title, name in TAKES.items():
        points, per_second = read_captured(recordings() / name), {}
        for seconds, repeats in ((20, 3), (120, 2), (1200, 1)):
            fitting, cutting = cpu_times(lengthened(points, seconds), repeats)
            per_second[seconds] = fitting / seconds
            detail = f"{fitting:.2f} s against {cutting:.2f} s"
            yield Figure(
                f"fitting over cutting, {seconds} s of {title}", fitting / cutting, detail, at_most=10
            )
        yield Figure(
            "cost of a second in 20 minutes over that in 2", per_second[1200] / per_second[120], at_most=1.5
        )
