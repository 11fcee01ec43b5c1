"""A skeleton's points as a tree with measured lengths, for reasoning about its shape."""

from collections.abc import Iterable

import numpy as np

from buyofu_studio.numerics.arrays import Floats, lengths


class PointTree:
    def __init__(self, parents: tuple[int, ...], places: Floats) -> None:
        """`places` is `(frames, points, 3)`; every point comes after its parent."""
        self.parents, self.places = parents, places
        self.paths: list[list[int]] = []  # from the root to each point
        self.depths = np.zeros(len(parents))  # length along the bones from the root
        self._children: list[list[int]] = [[] for _ in parents]
        for point, parent in enumerate(parents):
            self.paths.append([*self.paths[parent], point] if parent >= 0 else [point])
            if parent >= 0:
                self._children[parent].append(point)
                self.depths[point] = self.depths[parent] + self.distance(parent, point)

    def distance(self, a: int, b: int) -> float:
        return float(lengths(self.places[:, a] - self.places[:, b]).mean())

    def below(self, top: int) -> list[int]:
        """`top` and all its descendants."""
        level = len(self.paths[top]) - 1
        return [point for point, path in enumerate(self.paths) if path[level : level + 1] == [top]]

    def deepest(self, points: Iterable[int]) -> int:
        return max(points, key=lambda point: (self.depths[point], point))

    def fork(self, a: int, b: int) -> int:
        """The last point shared by the paths to `a` and `b`, which have one root."""
        return [x for x, y in zip(self.paths[a], self.paths[b], strict=False) if x == y][-1]

    def between(self, top: int, bottom: int) -> list[int]:
        """The points after `top` on the way to `bottom`, which is the last."""
        return self.paths[bottom][len(self.paths[top]) :]

    def twigs(self, top: int, bottom: int) -> list[int]:
        """The first points of the branches that leave the way from `top` to `bottom`, between the two."""
        way = self.between(top, bottom)
        return [child for point in way[:-1] for child in self._children[point] if child not in way]

    def longest_branches(self, top: int, count: int) -> list[int]:
        """Up to `count` leaves under `top`, each chosen to add the most bone to those before it."""
        points, covered = self.below(top), set(self.paths[top])
        leaves: list[int] = []

        def new_length(point: int) -> float:
            joins_at = next(step for step in reversed(self.paths[point]) if step in covered)
            return float(self.depths[point] - self.depths[joins_at])

        while len(leaves) < count and new_length(leaf := max(points, key=new_length)) > 0:
            leaves.append(leaf)
            covered.update(self.paths[leaf])
        return leaves
