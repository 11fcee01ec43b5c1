"""The things that the methods work on, made from plain numbers instead of from a dance."""

import numpy as np

from buyofu_studio.motion import BodyMap, Motion, Skeleton
from buyofu_studio.motion.track import Track
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.segmentation.steps.cues import Kinetics
from buyofu_studio.segmentation.study import Study
from buyofu_studio.similarity.traces import Trace


def held(*levels, frames=20):
    """One column that stays at each level for so many frames: one number, or one each."""
    return np.repeat(np.array(levels, float), frames)[:, None]


def lone_point(path, fps=30):
    skeleton = Skeleton(("point",), (-1,), np.zeros((1, 3)), (("Xposition", "Yposition", "Zposition"),))
    return Motion(skeleton, fps, path[:, None].astype(np.float32), None)


def trace_from(*moments):
    """Moments of one number are the same, and any others are unrelated. A sample is a frame."""
    return Trace(np.eye(200, dtype=np.float32)[np.concatenate(moments)], 1.0)


def track_from(points, rate=30):
    """A figure without limbs that stays on the spot. `points` are `(samples, points, 3)`."""
    body = BodyMap({"pelvis": 0}, {}, tuple(range(points.shape[1])), (0, 1, 0), 1, 0)
    return Track(body, rate, points, np.zeros((len(points), 3)), np.zeros(len(points)))


def study_from(manner, scale=2, rate=30, **chosen):
    """A point that keeps still and repeats nothing, but has this manner at each sample."""
    places = np.ones((len(manner), 1, 3))
    trace = Trace(np.eye(-(-len(manner) * 15 // rate), dtype=np.float32), rate / 15)
    study = Study(lone_point(places[:, 0], rate), Settings(**chosen), scale, track_from(places, rate), trace)
    vars(study)["manner_points"] = manner
    return study


def kinetics_from(samples, rate=30, **curves):
    """Curves that are not given stay at 0.95. Those that `Kinetics` would derive may be given too."""
    kinetics = Kinetics(rate, *np.full((5, samples), 0.95))
    vars(kinetics).update(curves)
    return kinetics


def blur_gain(seconds, hertz):
    """The share of a sine wave that is left under a Gaussian of this width."""
    return np.exp(-2 * (np.pi * seconds * hertz) ** 2)
