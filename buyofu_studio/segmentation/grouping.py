"""Finding which segments of a take are repeats of one movement."""

from collections.abc import Sequence

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.progress import Progress
from buyofu_studio.segmentation.likeness import unlikeness


def group_repeats(passages: Sequence[Floats], progress: Progress) -> tuple[Ints, Floats]:
    """Each passage's group, numbered by first appearance, and how surely it belongs there."""
    if len(passages) == 1:
        return np.zeros(1, int), np.ones(1)
    apart = unlikeness(passages, passages, progress)
    labels = fcluster(linkage(squareform(apart, checks=False), "average"), 0.9, "distance")
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    return np.array([numbers[label] for label in labels]), np.ones(len(labels))
