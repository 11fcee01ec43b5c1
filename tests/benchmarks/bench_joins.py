"""Composing: how hard the body accelerates where random stretches of real dances are joined."""

import numpy as np

from buyofu_studio import read_motion
from tests.benchmarks.harness import Figure, recordings
from tests.synthesis.test_composing import acceleration_ratio, random_steps


def run():
    paths = [path for folder in ("dances", "steps") for path in sorted(recordings().glob(f"{folder}/*.gz"))]
    dances, chance = [read_motion(path) for path in paths], np.random.default_rng(1)
    for seconds in (0.1, 0.4, 2):
        scores = [random_steps(dances, chance, seconds) for _ in range(40)]
        ratios = np.array([acceleration_ratio(steps) for steps in scores])
        detail = (
            f"{sum(len(steps) - 1 for steps in scores)} joins in 40 scores; median {np.median(ratios):.2f}"
        )
        yield Figure(
            f"Steps of {seconds:g} s: worst peak over the steps' own", ratios.max(), detail, at_most=1.5
        )
