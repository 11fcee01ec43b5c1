"""How well `auto` cuts continuous dance into steps, beside as many evenly spaced cuts."""

import numpy as np

from buyofu_studio.demo import performances
from buyofu_studio.segmentation.engine import propose
from tests.benchmarks.harness import Figure, recordings
from tests.benchmarks.labelled_takes import LabelledTake, adjusted_rand, boundary_f1, labelled_takes
from tests.benchmarks.step_measures import NEAR


def run():
    demo = [LabelledTake(performance.motion, list(performance.steps)) for performance in performances()]
    yield from measured("synthetic demo", demo, aims=(1, None))
    takes = labelled_takes(recordings() / "steps")
    yield from measured("ballroom", takes, aims=(0.60, 0.35))
    for speed in (0.8, 1.25):
        yield from measured(f"ballroom played at {speed:g} times", [retimed(take, speed) for take in takes])


def measured(name, takes, aims=(None, None)):
    f1, even, ari = np.transpose([step_scores(take) for take in takes])
    detail = "take by take: " + ", ".join(f"{value:.2f}" for value in f1)
    yield Figure(f"{name}: boundary F1", f1.mean(), detail, at_least=aims[0])
    yield Figure(f"{name}: lead over even cuts", (f1 - even).mean(), at_least=aims[1])
    yield Figure(f"{name}: frame ARI", ari.mean())


def step_scores(take):
    """Boundary F1, that of as many even cuts in any phase, and the codes' adjusted Rand index."""
    spans, near = propose(take.motion).tiers[0].spans, NEAR * take.motion.fps
    start, end, true_cuts = take.truth[0][0], take.truth[-1][1], [step[0] for step in take.truth[1:]]
    cuts = [span.start for span in spans if start + near < span.start < end - near]
    gap = (end - start) / (len(cuts) + 1)
    even = [start + gap * (np.arange(len(cuts)) + phase) for phase in np.linspace(0.5, 1.5, 20)]
    return (
        boundary_f1(cuts, true_cuts, near),
        np.mean([boundary_f1(spaced, true_cuts, near) for spaced in even]),
        adjusted_rand([(span.start, span.end, span.group) for span in spans], take.truth),
    )


def retimed(take, speed):
    motion = take.motion.at(np.arange(0, len(take.motion) - 1, speed), take.motion.fps)
    return LabelledTake(motion, [(round(a / speed), round(b / speed), name) for a, b, name in take.truth])
