"""How well both methods find and group the phrases of labelled takes, with no count given to `auto`."""

import numpy as np

from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.settings import LEVELS, Settings
from tests.benchmarks.harness import Figure, recordings
from tests.benchmarks.labelled_takes import labelled_takes, scores, spliced_takes

AUTO = Settings(scale=LEVELS["phrase"])
SOM_AS_PUBLISHED = Settings(method="som", count=10, as_published=True)
SOM_MERGED = Settings(method="som", count=10)


def run():
    data = recordings()
    phrases = labelled_takes(data / "phrases")
    yield from measured("auto", AUTO, phrases, aims=(0.90, 0.87))
    yield from measured("som as published", SOM_AS_PUBLISHED, phrases)
    yield from measured("som with merging", SOM_MERGED, phrases)
    yield from measured("auto, second labelling", AUTO, labelled_takes(data / "phrases", "second"))
    yield from measured("auto, synthetic splices", AUTO, spliced_takes(data / "library", 24, seed=1))


def measured(name, settings, takes, aims=(None, None)):
    found = np.array([scores(propose(take.motion, settings).tiers[0].spans, take) for take in takes])
    for measure, values, aim in zip(("boundary F1", "frame ARI"), found.T, aims, strict=True):
        detail = f"mean of {len(takes)} takes, from {values.min():.2f} to {values.max():.2f}"
        yield Figure(f"{name}: {measure}", values.mean(), detail, at_least=aim)
