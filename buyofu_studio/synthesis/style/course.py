"""Which moment of B goes with each frame of A, from one stop to the next."""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints

_EVEN_SHARE = 0.1  # of the course keeps to an even pace, so that neither dancer ever stands still in it


def course_through(anchors: Ints, path: Floats | None) -> Floats:
    """A rising frame of B for each frame of A, through the `anchors`: evenly, or at the pace of `path`."""
    frames = np.arange(anchors[-1, 0] + 1, dtype=float)
    pace = frames if path is None else path + _EVEN_SHARE * frames * anchors[-1, 1] / anchors[-1, 0]
    course: Floats = np.interp(pace, pace[anchors[:, 0]], anchors[:, 1])
    return course
