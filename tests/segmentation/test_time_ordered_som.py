"""Shibata et al.'s method from end to end, against a plain transcription of the paper."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.settings import Settings
from tests.segmentation.exercises import take

ROUTINE = [("march", 2), ("flap", 3), ("bow", 2), ("march", 2), ("flap", 3), ("rest", 1)]


def cuts_by_the_paper(motion, units=10, epochs=10, alpha=0.02, beta=0.01):
    angles = Rotation.from_quat(motion.rotations.reshape(-1, 4)).as_euler("ZXY").reshape(len(motion), -1)
    postures = np.hstack([motion.positions().reshape(len(motion), -1), angles])  # equation 1
    postures = postures[:, postures.std(axis=0) > 1e-3]
    standard = (postures - postures.mean(axis=0)) / postures.std(axis=0)  # 2
    variances, axes = np.linalg.eigh(np.cov(standard.T))  # 3
    count = 1 + np.flatnonzero(variances[::-1].cumsum() / variances.sum() >= 0.8)[0]  # 5
    inputs = standard @ axes[:, ::-1][:, :count]  # 4, 6 and 7
    weights = inputs[np.rint(np.linspace(0, len(inputs) - 1, units)).astype(int)]

    def winner(sample, memory, way):
        connected = [unit for unit in (memory, memory + way) if 0 <= unit < units]
        return min(connected, key=lambda unit: np.linalg.norm(sample - weights[unit]))

    for epoch in range(epochs):
        rate, memory = alpha - alpha / epochs * epoch, {1: 0, -1: units - 1}  # 8
        for time in range(len(inputs)):
            for way, sample in ((1, inputs[time]), (-1, inputs[-1 - time])):
                memory[way] = won = winner(sample, memory[way], way)
                for unit in {won - 1, won, won + 1} & set(range(units)):
                    weights[unit] += (1 if unit == won else beta) * rate * (sample - weights[unit])  # 9, 10
    winners = [0]
    for sample in inputs:
        winners.append(winner(sample, winners[-1], 1))
    return (1 + np.flatnonzero(np.diff(winners[1:]))).tolist()


@pytest.mark.parametrize("count", [None, 14])
def test_as_published_the_cuts_are_the_papers_and_each_unit_is_a_code(count):
    motion = take(*ROUTINE, period=1.37)
    (tier,) = propose(motion, Settings(method="som", count=count, as_published=True)).tiers
    assert [span.start for span in tier.spans[1:]] == cuts_by_the_paper(motion, count or 10)
    assert [span.group for span in tier.spans] == list(range(len(tier.spans)))
    assert len(tier.spans) > 4


def test_short_segments_are_merged_by_default_and_as_published_only_on_request():
    def lengths(**chosen):
        spans = (
            propose(take(*ROUTINE, period=1.37), Settings(method="som", count=14, **chosen)).tiers[0].spans
        )
        return [span.end - span.start for span in spans]

    assert min(lengths(as_published=True)) < 30 <= min(lengths(as_published=True, shortest=1))
    assert lengths(shortest=1) == lengths(as_published=True, shortest=1)


def test_without_a_count_a_unit_stands_for_the_scale():
    motion = take(*ROUTINE, period=1.37)
    spans = propose(motion, Settings(method="som", scale=3.25, shortest=0)).tiers[0].spans
    assert [span.start for span in spans[1:]] == cuts_by_the_paper(motion, 4)
