"""The bones of a left hand, and the turns that shape it. At rest it points along X, palm down."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from buyofu_studio.demo.turns import Y, about, chain
from buyofu_studio.numerics.arrays import Floats, unit


@dataclass(frozen=True)
class Finger:
    """In centimetres and degrees, for a dancer 170 cm tall."""

    name: str
    knuckle: tuple[float, float, float]  # from the wrist
    bones: tuple[float, float, float]
    fan: float  # its turn away from the thumb's side when the hand is spread
    curled: tuple[float, float, float] = (80, 100, 60)
    along: tuple[float, float, float] = (1, 0, 0)
    opposition: float = 0  # its roll as it curls, which brings a thumb across the fingers

    @property
    def axis(self) -> Floats:
        return unit(np.array(self.along, float))

    @property
    def offsets(self) -> Floats:
        """Of its three joints and its tip."""
        return np.vstack([self.knuckle, np.outer(self.bones, self.axis)])


HAND = (
    Finger("Thumb", (2.4, -0.3, 2.4), (4.2, 3.1, 2.6), -30, (40, 42, 55), (1, 0, 0.4), opposition=62),
    Finger("Index", (8.8, 0, 2.8), (4.0, 2.4, 2.1), -14),
    Finger("Middle", (9.0, 0, 0.8), (4.4, 2.8, 2.2), -1),
    Finger("Ring", (8.6, 0, -1.1), (4.1, 2.6, 2.1), 11),
    Finger("Pinky", (7.9, 0, -2.9), (3.2, 1.9, 1.9), 25),
)


def finger_turns(shapes: Floats) -> Iterator[tuple[str, Floats]]:
    """Each of the 15 joints, from "Thumb1" to "Pinky3", with its `(frames, 4)` turns.

    A shape is six numbers from 0 to 1: each finger's curl from the thumb on, then the spread.
    """
    *curls, spread = shapes.T
    for finger, curl in zip(HAND, curls, strict=True):
        hinge = np.cross(Y, finger.axis)
        first, second, third = (about(hinge, curl * degrees) for degrees in finger.curled)
        roll = about(finger.axis, curl * finger.opposition)
        yield f"{finger.name}1", chain(about(Y, spread * finger.fan), first, roll)
        yield f"{finger.name}2", second
        yield f"{finger.name}3", third
