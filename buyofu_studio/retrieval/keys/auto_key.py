"""The `auto` key."""

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.features import bone_directions, flat, pace, travel_velocity, velocity
from buyofu_studio.motion.track import track_of
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.progress import Progress

RATE = 30


def auto_keys(motion: Motion, spans: Ints, progress: Progress) -> Floats:
    """One key for each `(start, end)` span of frames."""
    track = track_of(motion, RATE, progress)
    bones = flat(bone_directions(track))[:, np.arange(30) % bone_directions(track)[0].size]
    values = np.hstack([bones, pace(velocity(bones, RATE), 3) / 3, travel_velocity(track)])
    samples = (spans * RATE / motion.fps).astype(int)
    return np.array([values[start : max(end, start + 1)].mean(axis=0) for start, end in samples], np.float32)
