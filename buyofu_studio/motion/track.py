"""A take as the methods see it: the same whatever its units, axes, place, facing and rate."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from buyofu_studio.motion.body_map import BodyMap
from buyofu_studio.motion.recording import Motion
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.progress import Progress, silent

_BLOCK = 4096


@dataclass(frozen=True, eq=False)
class Track:
    """Lengths are in body heights. Sample `n` is the moment `n / rate` seconds into the take."""

    body: BodyMap
    rate: float
    points: Floats  # (samples, points, 3) from the middle of the hips: x to the left, y up, z forward
    travel: Floats  # (samples, 3) the middle of the hips on the stage: y up, the floor at 0
    heading: Floats  # (samples,) radians about y, unwrapped

    def __len__(self) -> int:
        return len(self.points)

    def of(self, roles: Sequence[str]) -> Floats:
        """`(samples, len(roles), 3)` places of these roles."""
        return self.points[:, [self.body.roles[role] for role in roles]]


def sample_frames(motion: Motion, rate: float) -> Floats:
    """Fractional frames at `rate` per second. A calibration pose in frame 0 is passed over."""
    count = max(1, int(np.ceil(motion.seconds * rate - 1e-6)))
    frames: Floats = np.clip(
        np.arange(count) * (motion.fps / rate), motion.first_danced_frame, len(motion) - 1
    )
    return frames


def nearest_frames(motion: Motion, rate: float) -> Ints:
    return np.rint(sample_frames(motion, rate)).astype(int)


def track_of(motion: Motion, rate: float, progress: Progress = silent) -> Track:
    body, frames = motion.body, sample_frames(motion, rate)
    points = np.empty((len(frames), len(motion.skeleton.point_parents), 3), np.float32)
    travel, heading = np.empty((len(frames), 3), np.float32), np.empty(len(frames))
    # Each block is finished while it is in the processor's cache, so an hour costs ten times six minutes.
    for start in range(0, len(frames), _BLOCK):
        progress(start / len(frames))
        block = slice(start, start + _BLOCK)
        staged = body.to_stage(_points_between(motion, frames[block]))
        travel[block], heading[block] = body.centre(staged), body.heading(staged)
        points[block] = turned_about_y(staged - travel[block, None], -heading[block, None])
    return Track(body, rate, points, travel, np.unwrap(heading))


def turned_about_y(vectors: Floats, angles: Floats) -> Floats:
    """`vectors` turned anticlockwise, seen from above. `angles` broadcasts against `vectors[..., 0]`."""
    sine, cosine = np.sin(angles).astype(vectors.dtype), np.cos(angles).astype(vectors.dtype)
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.stack([cosine * x + sine * z, y, cosine * z - sine * x], axis=-1)


def _points_between(motion: Motion, frames: Floats) -> Floats:
    before = (frames + 1e-6).astype(int)
    share = (frames - before).astype(np.float32)[:, None, None]
    points = motion.points(before)
    if share.max() > 1e-3:
        points += share * (motion.points(np.minimum(before + 1, len(motion) - 1)) - points)
    return points
