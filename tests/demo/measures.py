"""Readings taken from a performance's finished motion."""

from functools import cache

import numpy as np

from buyofu_studio.numerics.arrays import lengths


@cache
def posed(motion):
    return motion.pose(slice(None))


def place(motion, name):
    return posed(motion)[0][:, motion.skeleton.point_names.index(name)]


def axes(motion, name):
    return posed(motion)[1][:, motion.skeleton.point_names.index(name)]


def seen_from(motion, origin, name):
    """A point's places in the axes of the joint `origin`."""
    return np.einsum("fi,fij->fj", place(motion, name) - place(motion, origin), axes(motion, origin))


def speed(motion, places):
    return lengths(np.diff(places, axis=0)) * motion.fps


def stops(performance):
    """A frame within each step's last stop."""
    return np.array([end - 2 for _, end, _ in performance.steps])
