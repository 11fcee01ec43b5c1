import numpy as np

from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.settings import LEVELS, Settings
from tests.benchmarks.labelled_takes import labelled_takes, scores


def test_auto_finds_the_phrases_of_real_takes(data):
    phrase = Settings(scale=LEVELS["phrase"])
    takes = labelled_takes(data / "phrases")
    f1, ari = np.mean([scores(propose(take.motion, phrase).tiers[0].spans, take) for take in takes], axis=0)
    assert f1 >= 0.90
    assert ari >= 0.87
