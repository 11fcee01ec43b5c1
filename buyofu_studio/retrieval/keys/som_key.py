"""The key of Li et al. (2010): the first principal axis of a map trained on a clip's joint rotations."""

import numpy as np
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.retargeting.retarget import retarget
from buyofu_studio.motion.track import sample_frames
from buyofu_studio.numerics.arrays import Floats, unit
from buyofu_studio.numerics.clustering.som_grid import train_grid
from buyofu_studio.numerics.embedding.pca import leading_components, principal_axes
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress, silent
from buyofu_studio.retrieval.keys.reference import reference_figure

SIDE = 10  # units along each axis of the map
STEPS = 4000
_RATE = 30


def has_som_key(motion: Motion) -> bool:
    return motion.rotations is not None and motion.body.is_human


def som_key(motion: Motion, progress: Progress = silent) -> Floats:
    """A unit vector, whose sign means nothing."""
    return principal_axes(_weights(motion, progress))[1][:, 0].astype(np.float32)


def surface_of(motion: Motion, progress: Progress = silent) -> Floats:
    """`(rows, columns, 3)`: the map's weights in their first three principal axes."""
    return leading_components(_weights(motion, progress), 3).reshape(SIDE, SIDE, 3)


def map_inputs(motion: Motion) -> Floats:
    """For each sample, the rotation vectors of the reference figure's joints but the root, normalised."""
    if not has_som_key(motion):
        raise BuyofuError(
            tr("The self-organising map needs the joint rotations of a body with two arms and two legs.")
        )
    frames = sample_frames(motion, _RATE)
    sampled = motion.at(frames[spread_indices(len(frames), STEPS)], _RATE)
    rotations = retarget(sampled, reference_figure()).rotations
    assert rotations is not None
    return unit(Rotation.from_quat(rotations[:, 1:].reshape(-1, 4)).as_rotvec().reshape(len(sampled), -1))


def _weights(motion: Motion, progress: Progress) -> Floats:
    progress(0)
    inputs = map_inputs(motion)
    progress(0.7)
    return train_grid(inputs, SIDE, SIDE, STEPS).reshape(SIDE * SIDE, -1)
