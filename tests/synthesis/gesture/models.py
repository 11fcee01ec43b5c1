"""A model written out in full, whose gestures show which recorded labels answered its trees."""

import numpy as np

from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.channels import Channels
from buyofu_studio.numerics.markov.state_tying import AFTER, BEFORE, NOW, Fork, Question
from buyofu_studio.synthesis.gesture.model import GestureModel, Recorded, streams_of
from buyofu_studio.synthesis.gesture.shapes import Shape
from buyofu_studio.synthesis.gesture.tied import Leaves, TiedModels

SIGNS = {"|": "straight", "/": "spread", "o": "bent"}


def shape(name, signs, *aliases):
    """From the thumb on, | is a straight finger, / a spread one and o a bent one."""
    return Shape(name, tuple(SIGNS[sign] for sign in signs), aliases)


def label(name, signs, *aliases, count=3, is_held=True, before=-1, after=-1):
    return Recorded(shape(name, signs, *aliases), count, is_held, before, after)


FIST, FLAT, VEE = label("fist", "ooooo", "拳"), label("flat", "|||||"), label("vee", "o//oo")


def asking_which(place, count):
    """A tree with a leaf for each label at `place`, and a last one for no label."""
    tree = count
    for number in reversed(range(count)):
        tree = Fork(Question(place, (number,)), number, tree)
    return tree


def telltale(labels=(FIST, FLAT, VEE), fingers=FINGERS, *, are_angles=False, gain=1):
    """At 10 frames a second, each state of label n lasts n + 1 frames.

    A channel reads `gain` times a label's number: the previous label's in the first state, the next one's
    in the last, and its own between. Velocities are left free, so nothing is smoothed.
    """
    count, streams = len(labels), tuple(streams_of(fingers).values())

    def leaves(place, channels):
        means, variances = np.zeros((count + 1, 3, len(channels))), np.ones((count + 1, 3, len(channels)))
        means[:, 0], variances[:, 1:] = gain * np.r_[:count, -1][:, None], 1e12
        return Leaves(asking_which(place, count), means, variances)

    outputs = tuple(tuple(leaves(place, own) for place in (BEFORE, NOW, NOW, NOW, AFTER)) for own in streams)
    frames = np.outer(np.arange(1.0, count + 2), np.ones(5))
    tied = TiedModels(streams, outputs, Leaves(asking_which(NOW, count), frames, np.ones_like(frames)))
    names = tuple(f"{finger or 'wrist'}2" for finger in fingers)
    layout = Channels(names, tuple(fingers), np.zeros((0, len(names)), np.float32), 10, are_angles)
    return GestureModel(layout, tuple(one.shape for one in labels), tuple(labels), tied)
