"""Shibata et al.'s method from end to end, against a plain transcription of the paper."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.progress import silent
from buyofu_studio.segmentation import time_ordered_som
from buyofu_studio.segmentation.confidence import extents_hold
from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.settings import Settings, SomSettings
from buyofu_studio.segmentation.study import study_of
from tests.motion.stick_figure import as_markers
from tests.segmentation.exercises import take
from tests.segmentation.proposals import spans_of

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


def test_som_cuts_where_the_posture_changes():
    spans = spans_of(take(("march", 6), ("bow", 8), ("rest", 5)), method="som", count=3)
    assert [span.start / 30 for span in spans[1:]] == pytest.approx([6, 14], abs=0.2)


def test_som_merges_segments_that_are_too_short():
    motion = take(("march", 6.3), ("flap", 9), ("bow", 5.4), ("march", 12), ("flap", 4.3))
    assert min(span.end - span.start for span in spans_of(motion, method="som", count=20, shortest=0)) < 60
    assert min(span.end - span.start for span in spans_of(motion, method="som", count=20, shortest=2)) >= 60


def test_a_take_shorter_than_the_scale_is_one_unit():
    assert len(spans_of(take(("march", 1), ("bow", 1)), method="som", scale=8, shortest=0)) == 1


def test_markers_are_cut_by_their_places_alone():
    spans = spans_of(as_markers(take(("rest", 1), ("bow", 2))), method="som", count=2)
    assert [span.start for span in spans] == [0, 30]


def test_as_published_the_confidence_is_that_in_each_units_extent():
    motion, chosen = take(("march", 1), ("bow", 1)), {"count": 3, "as_published": True}
    spans = spans_of(motion, method="som", **chosen)
    extents = extents_hold(
        study_of(motion, Settings(**chosen), silent), np.array([0, *(span.end for span in spans)])
    )
    assert [span.confidence for span in spans] == extents.round(3).tolist()


def test_a_posture_is_each_joints_place_and_its_angles_in_the_files_own_order():
    motion = take(("rest", 0.1))
    rotations = motion.rotations.copy()
    rotations[:, 0] = Rotation.from_euler("YXZ", [0.1, 0.2, 0.3]).as_quat()
    channels = (
        ("Xposition", "Yposition", "Zposition", "Yrotation", "Xrotation", "Zrotation"),
        *motion.skeleton.channels[1:],
    )
    motion = replace(motion, rotations=rotations, skeleton=replace(motion.skeleton, channels=channels))
    frames = np.arange(5000) % 3  # more than are posed at once
    places, angles = time_ordered_som._postures(motion, frames, silent)[-1].reshape(2, -1, 3)
    assert places == pytest.approx(
        motion.body.to_stage(motion.positions()[0, : len(motion.skeleton)]), abs=1e-5
    )
    assert angles[0] == pytest.approx([0.1, 0.2, 0.3], abs=1e-5)


def test_the_chain_is_trained_with_the_papers_parameters_unless_others_are_given(monkeypatch):
    asked, train_chain = [], time_ordered_som.som.train_chain
    monkeypatch.setattr(
        time_ordered_som.som, "train_chain", lambda *given: asked.append(given[1:5]) or train_chain(*given)
    )
    for chosen in ({}, {"count": 3, "som": SomSettings(epochs=4, learning_rate=0.5, neighbour_rate=0.25)}):
        spans_of(take(("flap", 1)), method="som", as_published=True, **chosen)
    assert asked == [(10, 10, 0.02, 0.01), (3, 4, 0.5, 0.25)]
