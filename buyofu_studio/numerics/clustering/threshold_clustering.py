"""Clustering from a matrix of distances when the number of clusters is not known."""

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from buyofu_studio.numerics.arrays import Floats, Ints


def threshold_clusters(apart: Floats, threshold: float) -> Ints:
    """Osaki and Uehara's figures 6 and 7. No two members of a cluster are farther apart than `threshold`.

    Each item in turn joins the cluster of its nearest forerunner if it is near all of that cluster.
    Otherwise it founds one, and draws in the items that are nearer to it than to their own fellows.
    """
    labels = np.arange(len(apart))
    for item in range(1, len(apart)):
        distances, earlier = apart[item, :item], labels[:item]
        nearest = earlier[distances.argmin()]
        if distances[earlier == nearest].max() <= threshold:
            labels[item] = nearest
            continue
        near = np.flatnonzero(distances <= threshold)
        for other in near[np.argsort(distances[near], kind="stable")]:
            fellows = earlier == earlier[other]
            fellows[other] = False
            drawn = distances[other] < apart[other, :item][fellows].min(initial=np.inf)
            if drawn and apart[other, :item][earlier == item].max(initial=0) <= threshold:
                labels[other] = item
    return labels


def merged_clusters(apart: Floats, labels: Ints, threshold: float) -> Ints:
    """Joins the two nearest clusters for as long as their members are within `threshold` on average."""
    names, numbers = np.unique(labels, return_inverse=True)
    if len(names) < 2:
        return numbers
    shares = (labels[:, None] == names) / np.bincount(numbers)
    tree = linkage(squareform(shares.T @ apart @ shares, checks=False), "average")
    merged: Ints = fcluster(tree, threshold, "distance")[numbers]
    return merged


def medoids(apart: Floats, labels: Ints) -> Ints:
    """For each item, the member of its cluster that is nearest to the others."""
    together = labels[:, None] == labels
    typical: Ints = np.where(together, (apart * together).sum(axis=1), np.inf).argmin(axis=1)
    return typical
