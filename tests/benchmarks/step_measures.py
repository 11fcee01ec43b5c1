"""The sets of real takes on which steps and codes are scored, and the score of each."""

import numpy as np

from buyofu_studio.segmentation.engine import propose
from tests.benchmarks.labelled_takes import adjusted_rand, boundary_f1, found_again, labelled_takes

NEAR = 0.25  # seconds


def labelled_sets(data):
    return {
        "kata": labelled_takes(data / "kata"),
        "ballroom": labelled_takes(data / "steps"),
        "chicken dance": labelled_takes(data / "cycles"),
        "cycles": labelled_takes(data / "cycles", "cycles"),
    }


def steps_by_auto(motion):
    return [(span.start, span.end, span.group) for span in propose(motion).tiers[0].spans]


def cuts_right(steps, take):
    near = NEAR * take.motion.fps
    cuts = [start for start, _, _ in steps if take.truth[0][0] + near < start < take.truth[-1][1] - near]
    return boundary_f1(cuts, [start for start, _, _ in take.truth[1:]], near)


def codes_right(steps, take):
    return adjusted_rand(steps, take.truth)


def turns_alike(steps, take):
    return found_again(steps, take.truth)


def mean_score(measure, takes, found):
    return np.mean([measure(found[id(take)], take) for take in takes])


# name: (set, measure, aim)
MEASURES = {
    "kata: boundary F1": ("kata", cuts_right, 0.80),
    "kata: frame ARI in a take": ("kata", codes_right, 0.55),
    "ballroom: boundary F1": ("ballroom", cuts_right, 0.60),
    "chicken dance: frame ARI": ("chicken dance", codes_right, 0.70),
    "cycles: steps found again in the other turns": ("cycles", turns_alike, 0.80),
}
