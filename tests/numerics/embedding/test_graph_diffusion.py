import numpy as np
import pytest

from buyofu_studio.numerics.embedding.graph_diffusion import NeighbourSpace


def normalised(rows):
    return rows / np.linalg.norm(rows, axis=-1, keepdims=True)


def by_walking_the_graph(anchors, points):
    """Sums the steps one by one, where the space solves for their limit."""
    centre = len(anchors) / (len(anchors) + 12) * normalised(anchors).mean(axis=0)
    anchors, points = (normalised(normalised(rows) - centre) for rows in (anchors, points))
    nearest = min(15, len(anchors) // 12) + 1
    reach = np.sort(anchors @ anchors.T)[:, -nearest]

    def steps(rows):
        cosines = rows @ anchors.T
        mutual = (cosines > np.sort(cosines)[:, [-nearest]] - 1e-9) & (cosines > reach - 1e-9)
        links = mutual * np.maximum(cosines, 0) ** 3
        return 0.85 * links / np.maximum(links.sum(axis=1, keepdims=True), 1)

    placed, walk, onward = points.copy(), steps(points), steps(anchors)
    for _ in range(100):
        placed, walk = placed + walk @ anchors, walk @ onward
    return normalised(placed)


@pytest.mark.parametrize("count", [30, 220])
def test_a_point_is_drawn_along_every_walk_among_mutual_neighbours(count):
    anchors, points = np.split(np.random.default_rng(0).normal(1, 1, (count + 20, 6)), [count])
    placed = NeighbourSpace(anchors, 0.5).place(points)
    assert placed == pytest.approx(by_walking_the_graph(anchors, points), abs=1e-4)


def test_a_handful_of_anchors_only_centre_the_space_and_stretch_its_distances():
    space = NeighbourSpace(np.tile([2.0, 0], (4, 1)), 0.8)
    placed = space.place(np.array([[5.0, 0], [0, 3]]))
    assert placed == pytest.approx(normalised(np.array([[1, 0], [-0.25, 1]])))
    stretch = 1 + 0.75**2 * 4
    assert space.likeness(placed[:1], placed)[0] == pytest.approx([1, np.exp(stretch * (-(17**-0.5) - 1))])
