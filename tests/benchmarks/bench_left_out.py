"""What `auto` scores on a set of dances whose labels had no say in its weights.

Thirty settings are drawn at random, each weight from half to twice its value. For each set, the setting that
does best on the other sets is scored on it. The method itself was designed with all the sets in view, and the
ranges are centred on weights that were chosen on all of them, so a new kind of dance may still do worse.
"""

from contextlib import ExitStack
from unittest.mock import patch

import numpy as np

from buyofu_studio.segmentation import grouping
from buyofu_studio.segmentation.steps import cues, repeats, search, swells
from tests.benchmarks.harness import Figure, recordings
from tests.benchmarks.step_measures import MEASURES, labelled_sets, mean_score, steps_by_auto

TRIED = 30
WEIGHTS = {
    cues: ("_STILL", "_PLANTED", "_RISEN", "_SETTING_OFF"),
    search: ("_PRICE", "_LENGTH", "_MANNER", "_METRE"),
    repeats: ("_REWARD", "_SLIP"),
    swells: ("_SLIGHT",),
    grouping: ("_LONE_STEP", "_CONTEXT"),
}
TOGETHER = {"chicken dance": "cycles"}  # it is one of that set's takes


def run():
    sets, random = labelled_sets(recordings()), np.random.default_rng(0)
    scores = np.array([scored(sets, random) for _ in range(TRIED)])
    kinds = np.array([TOGETHER.get(kind, kind) for kind, _, _ in MEASURES.values()])
    for column, (name, (_, _, aim)) in enumerate(MEASURES.items()):
        chosen = scores[:, kinds != kinds[column]].mean(axis=1).argmax()
        detail = "the median of all the settings is {:.2f}, and the worst {:.2f}"
        spread = detail.format(np.median(scores[:, column]), scores[:, column].min())
        yield Figure(f"{name}, left out", scores[chosen, column], spread, at_least=aim)


def scored(sets, random):
    with ExitStack() as patches:
        for module, names in WEIGHTS.items():
            for name in names:
                value = getattr(module, name) * 2 ** random.uniform(-1, 1)
                patches.enter_context(patch.object(module, name, value))
        found = {id(take): steps_by_auto(take.motion) for takes in sets.values() for take in takes}
    return [mean_score(measure, sets[kind], found) for kind, measure, _ in MEASURES.values()]
