"""A trained model of a hand."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from buyofu_studio.i18n import tr
from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.channels import Channels
from buyofu_studio.numerics.arrays import Ints
from buyofu_studio.numerics.markov.state_tying import AFTER, BEFORE, NOW, Question, Tree
from buyofu_studio.synthesis.gesture.shapes import FINGER_STATES, OTHER, STREAM_TITLES, Shape
from buyofu_studio.synthesis.gesture.tied import TiedModels

STATES = 5
NOTHING = -1  # in a context: no labelled neighbour


def streams_of(fingers: Sequence[str | None]) -> dict[str, Ints]:
    """The channels of each finger that has any, and then the other channels."""
    owners = np.array([finger or OTHER for finger in fingers])
    return {name: np.flatnonzero(owners == name) for name in (*FINGERS, OTHER) if name in owners}


@dataclass(frozen=True)
class Recorded:
    """A label of the recordings. Its number in contexts is its place in `GestureModel.labels`."""

    shape: Shape
    count: int
    is_held: bool  # the hand reaches a pose and keeps it, rather than making a movement and coming back
    usual_before: int  # the neighbours that it is given at the ends of a sequence
    usual_after: int


@dataclass(frozen=True)
class Node:
    """A question with its two answers, or a leaf."""

    text: str
    yes: "Node | None" = None
    no: "Node | None" = None


@dataclass(frozen=True, eq=False)
class GestureModel:
    layout: Channels  # with no frames
    shapes: tuple[Shape, ...]
    labels: tuple[Recorded, ...]
    tied: TiedModels
    warnings: tuple[str, ...] = ()
    as_published: bool = False  # trained without our additions, and by default generated without them

    @property
    def streams(self) -> tuple[str, ...]:
        return tuple(streams_of(self.layout.fingers))

    @property
    def recorded(self) -> dict[str, int]:
        """How many examples each shape had, by its main name."""
        return {label.shape.name: label.count for label in self.labels}

    def outline(self, stream: str, state: int) -> Node:
        """The tree of one of `streams`, in a state counted from 0."""
        leaves, finger = self.tied.outputs[self.streams.index(stream)][state], tr(STREAM_TITLES[stream])

        def node(tree: Tree) -> Node:
            if isinstance(tree, int):
                mean = leaves.means[tree, 0]
                values = ", ".join(
                    f"{round(value)}°" if self.layout.are_angles else f"{value:.3g}" for value in mean
                )
                return Node(tr("Pose {number}: {values}", number=tree + 1, values=values))
            return Node(self._asked(tree.question, finger), node(tree.yes), node(tree.no))

        return node(leaves.tree)

    def _asked(self, question: Question, finger: str) -> str:
        if question.labels == (NOTHING,):
            return tr("Is nothing before it?") if question.place == BEFORE else tr("Is nothing after it?")
        if not question.topic:
            name = self.labels[question.labels[0]].shape.title
            return {
                BEFORE: tr("Is the previous shape “{name}”?", name=name),
                NOW: tr("Is this shape “{name}”?", name=name),
                AFTER: tr("Is the next shape “{name}”?", name=name),
            }[question.place]
        state = tr(FINGER_STATES[question.topic])
        return {
            BEFORE: tr("Is the {finger} {state} in the previous shape?", finger=finger, state=state),
            NOW: tr("Is the {finger} {state} in this shape?", finger=finger, state=state),
            AFTER: tr("Is the {finger} {state} in the next shape?", finger=finger, state=state),
        }[question.place]
