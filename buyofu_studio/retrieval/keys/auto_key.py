"""The `auto` key: how each aspect of the movement is distributed over a stretch of time."""

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.body_map import SIDES
from buyofu_studio.motion.track import track_of
from buyofu_studio.numerics.arrays import Floats, Ints, unit
from buyofu_studio.numerics.embedding.fourier_features import fourier_features
from buyofu_studio.progress import Progress, within
from buyofu_studio.retrieval.keys.aspects import (
    RATE,
    Figure,
    activity,
    body_aspects,
    finger_aspect,
    limb_aspect,
)
from buyofu_studio.retrieval.keys.layout import ASPECT_SIZE, ASPECTS, HAND_SIZE, LIMB_SIZE

_LIMB_WEIGHT = 0.6  # only the limbs tell left from right, so a mirror image is near but not the same
_FINGER_WEIGHT = 2.0


def auto_keys(motion: Motion, spans: Ints, progress: Progress) -> Floats:
    """One key for each `(start, end)` span of frames."""
    track = track_of(motion, RATE, within(progress, 0, 0.5))
    starts, ends = np.rint(spans.T * (RATE / motion.fps)).astype(int)
    starts = np.minimum(starts, len(track) - 1)
    ends = np.clip(ends, starts + 1, len(track))

    def pooled(features: Floats, weights: Floats) -> Floats:
        totals = np.zeros((len(features) + 1, features.shape[1]))
        np.cumsum(features * weights[:, None], axis=0, dtype=float, out=totals[1:])
        return unit(totals[ends] - totals[starts])

    figure, blocks = Figure.of(track), []
    weights = activity(figure)
    images = zip(body_aspects(figure).values(), body_aspects(figure.mirrored()).values(), strict=True)
    for seed, (aspect, mirrored) in enumerate(images):
        progress(0.6 + 0.3 * seed / ASPECTS)
        both = fourier_features(aspect, ASPECT_SIZE, seed) + fourier_features(mirrored, ASPECT_SIZE, seed)
        blocks.append(pooled(both, weights))
    for limb in range(4):
        progress(0.9 + limb / 40)
        features = fourier_features(limb_aspect(figure, limb), LIMB_SIZE, limb)
        blocks.append(_LIMB_WEIGHT * pooled(features, activity(figure, slice(limb, limb + 1))))
    for side in SIDES:
        if (fingers := finger_aspect(track, side)) is None:
            blocks.append(np.zeros((len(spans), HAND_SIZE)))
        else:
            features = fourier_features(fingers, HAND_SIZE, 0)
            blocks.append(_FINGER_WEIGHT * pooled(features, np.ones(len(track))))
    return np.hstack(blocks, dtype=np.float32)
