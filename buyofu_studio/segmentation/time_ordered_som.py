"""The method of Shibata et al. (2007), and the merging and naming of repeats that they call for."""

from itertools import pairwise

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.features import flat
from buyofu_studio.motion.track import nearest_frames
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.clustering import som
from buyofu_studio.numerics.cutting.change_points import Series
from buyofu_studio.numerics.embedding.pca import components_holding, standardised
from buyofu_studio.numerics.rotations.euler import smooth_angles
from buyofu_studio.progress import Progress, within
from buyofu_studio.segmentation.confidence import extents_hold
from buyofu_studio.segmentation.cutting import cut_and_group
from buyofu_studio.segmentation.proposal import Proposal, ProposedTier, Span
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.segmentation.study import Study, study_of

_CONSTANT = 1e-4  # body heights or radians: a column that varies less holds only rounding
_BLOCK = 4096
_PUBLISHED_UNITS = 10


def propose(motion: Motion, settings: Settings, progress: Progress) -> Proposal:
    if not settings.as_published:
        return cut_and_group(cut, motion, settings, progress)
    study = study_of(motion, settings, within(progress, 0, 0.5))
    edges = cut(study, within(progress, 0.5, 1))
    bounds, trust = pairwise(study.frames(edges)), extents_hold(study, edges).tolist()
    spans = (Span(start, end, unit, round(trust[unit], 3)) for unit, (start, end) in enumerate(bounds))
    return Proposal(settings, (ProposedTier(tuple(spans)),))


def cut(study: Study, progress: Progress) -> Ints:
    """The count asked for is the number of units, N."""
    motion, settings, chain = study.motion, study.settings, study.settings.som
    frames = nearest_frames(motion, study.track.rate)
    usual = _PUBLISHED_UNITS if settings.as_published else round(motion.seconds / study.scale)
    units = settings.count or int(np.clip(usual, 1, len(frames)))
    table = standardised(_postures(motion, frames, within(progress, 0, 0.7)), _CONSTANT)
    inputs = components_holding(table, chain.variance)
    weights = som.train_chain(
        inputs, units, chain.epochs, chain.learning_rate, chain.neighbour_rate, within(progress, 0.8, 1)
    )
    cuts = np.flatnonzero(np.diff(som.winners(inputs, weights))) + 1
    edges = np.array([0, *cuts, len(inputs)])
    if settings.as_published and settings.shortest is None:
        return edges
    return Series(inputs).without_short(edges, study.shortest)


def _postures(motion: Motion, frames: Ints, progress: Progress) -> Floats:
    """Each joint's position and its rotation as Euler angles that never wrap, a row for each frame."""
    body = motion.body
    joints = [point for point in body.members if point < len(motion.skeleton)]
    places = np.empty((len(frames), len(joints), 3), np.float32)
    for start in range(0, len(frames), _BLOCK):
        progress(start / len(frames) / 2)
        places[start : start + _BLOCK] = body.to_stage(
            motion.points(frames[start : start + _BLOCK])[:, joints]
        )
    if motion.rotations is None:
        return flat(places)
    angles = np.empty_like(places)
    for column, joint in enumerate(joints):
        progress((1 + column / len(joints)) / 2)
        angles[:, column] = np.radians(smooth_angles(motion.rotations[frames, joint], _order(motion, joint)))
    return np.hstack([flat(places), flat(angles)])


def _order(motion: Motion, joint: int) -> str:
    """The file's own order of rotations, which its maker chose to keep clear of gimbal lock."""
    axes = [name[0] for name in motion.skeleton.channels[joint] if "rotation" in name]
    return "".join(dict.fromkeys([*axes, *"ZXY"]))
