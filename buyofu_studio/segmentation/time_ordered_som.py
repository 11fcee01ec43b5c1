"""The method of Shibata et al. (2007), as published, followed by the merging that they call for."""

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.features import flat
from buyofu_studio.motion.track import nearest_frames
from buyofu_studio.numerics import som
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.euler import smooth_angles
from buyofu_studio.numerics.partition import Series
from buyofu_studio.numerics.pca import components_holding, standardised
from buyofu_studio.progress import Progress, nth_of, within
from buyofu_studio.segmentation.confidence import cut_clarity
from buyofu_studio.segmentation.methods import Cuts
from buyofu_studio.segmentation.settings import Settings

_RATE = 30.0  # the paper's; its learning rate is per sample, so it holds only at this rate
_CONSTANT = 1e-4  # body heights or radians: a column that varies less holds only rounding
_BLOCK = 4096


def cut(motion: Motion, settings: Settings, progress: Progress) -> Cuts:
    """`settings.count` is the number of units, N. Without it there is one for every `scale` seconds."""
    units = settings.count or min(max(1, round(motion.seconds / settings.scale)), len(motion))
    rate = min(motion.fps, max(_RATE, units / motion.seconds))
    frames = nearest_frames(motion, rate)
    table = standardised(_postures(motion, frames, within(progress, 0, 0.7)), _CONSTANT)
    inputs, chain = components_holding(table, settings.som.variance), settings.som
    weights = som.train_chain(
        inputs, units, chain.epochs, chain.learning_rate, chain.neighbour_rate, within(progress, 0.8, 1)
    )
    changes = np.flatnonzero(np.diff(som.winners(inputs, weights))) + 1
    series = Series(inputs)
    shortest = int(np.ceil(settings.shortest_seconds * rate - 1e-6))
    edges = series.without_short(np.array([0, *changes, len(series)]), shortest)
    return Cuts(frames[edges[1:-1]], cut_clarity(series, edges))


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
        nth_of(progress, 1, 2)(column / len(joints))
        angles[:, column] = np.radians(smooth_angles(motion.rotations[frames, joint], _order(motion, joint)))
    return np.hstack([flat(places), flat(angles)])


def _order(motion: Motion, joint: int) -> str:
    """The file's own order of rotations, which its maker chose to keep clear of gimbal lock."""
    axes = [name[0] for name in motion.skeleton.channels[joint] if "rotation" in name]
    return "".join(dict.fromkeys([*axes, *"ZXY"]))
