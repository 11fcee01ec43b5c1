"""The default method: the best cuts in time order, each paid for by how much it explains."""

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.features import bone_directions, flat, posture, smoothed, speeds
from buyofu_studio.motion.track import track_of
from buyofu_studio.numerics.kernel_space import embed
from buyofu_studio.numerics.partition import Series
from buyofu_studio.progress import Progress, within
from buyofu_studio.segmentation.confidence import cut_clarity
from buyofu_studio.segmentation.methods import Cuts
from buyofu_studio.segmentation.settings import Settings


def cut(motion: Motion, settings: Settings, progress: Progress) -> Cuts:
    rate = min(motion.fps, max(10, (settings.count or 0) / motion.seconds))
    track = track_of(motion, rate, within(progress, 0, 0.6))
    pace = np.log(smoothed(speeds(posture(track), rate), 0.3 * rate) + 0.05)
    blocks = [flat(posture(track)), flat(bone_directions(track)), pace]
    features = np.hstack([block / np.sqrt(block.var(axis=0).sum() + 1e-4) for block in blocks])
    series = Series(embed(features, 48, 0.5))
    shortest = max(1, round(settings.shortest_seconds * rate))
    if settings.count:
        edges = series.cut_into(settings.count, shortest, within(progress, 0.7, 1))
    else:
        edges = series.cut_at_price(0.08 * settings.scale * rate, shortest, int(10 * settings.scale * rate))
    return Cuts(np.rint(edges[1:-1] * motion.fps / rate).astype(int), cut_clarity(series, edges))
