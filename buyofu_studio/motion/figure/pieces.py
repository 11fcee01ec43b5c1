"""Solids tied to a skeleton. A figure is designed once; posing it is then a few matrix products."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.figure.solids import SOLID, Colour, Solids
from buyofu_studio.numerics.arrays import Floats

Place = Mapping[int, float]  # a weighted sum of points
_SAMPLE_FRAMES = 60


def at(point: int) -> Place:
    return {point: 1.0}


def between(a: Place, b: Place, share: float = 0.5) -> Place:
    return {point: (1 - share) * a.get(point, 0) + share * b.get(point, 0) for point in {*a, *b}}


def towards(a: Place, b: Place) -> Place:
    """The direction from `a` to `b`."""
    return {point: b.get(point, 0) - a.get(point, 0) for point in {*a, *b}}


@dataclass(frozen=True)
class Piece:
    start: Place
    end: Place
    radii: tuple[float, float]  # in body heights
    colour: Colour
    across: Place | None = None
    breadth: float = 1.0
    part: str = ""  # "left_hand" and "right_hand" are what a close-up shows


class Blueprint:
    """Collects a figure's pieces, and the extra points that they hang on, from sample poses on the stage."""

    def __init__(self, motion: Motion) -> None:
        self.body, self.parents = motion.body, motion.skeleton.point_parents
        frames = np.linspace(motion.first_danced_frame, len(motion) - 1, _SAMPLE_FRAMES).astype(int)
        places, axes = motion.pose(frames)
        self._places, self._axes = self.body.to_stage(places), self.body.upright @ axes
        self.pieces: list[Piece] = []
        self.anchors: list[tuple[int, Floats]] = []

    def role(self, name: str) -> Place:
        return at(self.body.roles[name])

    def sample(self, place: Place) -> Floats:
        """`(frames, 3)`: where a place of the skeleton's own points is in the sample poses."""
        return np.tensordot(np.array(list(place.values())), self._places[:, list(place)], (0, 1))

    def anchor(self, point: int, wanted: Floats) -> Place:
        """A new point, fixed in `point`'s own axes, that keeps as near as it can to `wanted`.

        This puts a face on any rig, whatever its rest pose and however its axes are laid.
        """
        local = np.einsum("fij,fi->fj", self._axes[:, point], wanted - self._places[:, point])
        self.anchors.append((point, np.median(local, axis=0)))
        return at(len(self.parents) + len(self.anchors) - 1)


class Figure:
    def __init__(self, blueprint: Blueprint) -> None:
        pieces, self.body = blueprint.pieces, blueprint.body
        self.parts = np.array([piece.part for piece in pieces])
        self._anchor_points = np.array([point for point, _ in blueprint.anchors], int)
        self._anchor_offsets = np.array([offset for _, offset in blueprint.anchors], np.float32).reshape(
            -1, 3, 1
        )
        self.weights = np.zeros((3, len(pieces), len(blueprint.parents) + len(blueprint.anchors)), np.float32)
        self.template = np.zeros(len(pieces), SOLID)
        for number, piece in enumerate(pieces):
            for weights, place in zip(
                self.weights, (piece.start, piece.end, piece.across or {}), strict=True
            ):
                weights[number, list(place)] = list(place.values())
            self.template[number] = (0, piece.radii[0], 0, piece.radii[1], 0, piece.breadth, piece.colour, 1)

    def points(self, places: Floats, axes: Floats) -> Floats:
        """What `weights` are applied to: the skeleton's points and then the anchors, in one frame or many."""
        staged = self.body.to_stage(places)
        reach = (self.body.upright @ axes[..., self._anchor_points, :, :] @ self._anchor_offsets)[..., 0]
        return np.concatenate([staged, staged[..., self._anchor_points, :] + reach], axis=-2)

    def solids(self, places: Floats, axes: Floats) -> Solids:
        """The figure in one frame of `Motion.pose`, on the stage."""
        solids = self.template.copy()
        solids["start"], solids["end"], solids["across"] = self.weights @ self.points(places, axes)
        return solids
