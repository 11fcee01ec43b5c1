"""What the tests and the benchmark of generated motion share."""

import numpy as np

from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.channels import Channels
from buyofu_studio.motion.track import turned_about_y
from buyofu_studio.numerics.arrays import lengths
from buyofu_studio.numerics.interpolation import rows_at
from buyofu_studio.project.commands.labels import with_labels
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.document import Document, Recording
from buyofu_studio.synthesis.footing import feet_of
from buyofu_studio.synthesis.gesture.shapes import BUILT_IN

BENDS = {"straight": 5, "spread": 12, "bent": 80}
POSES = {shape.name: np.array([BENDS[state] for state in shape.fingers]) for shape in BUILT_IN}
GAME = "rock paper scissors rock scissors paper " * 4


def glove(values, fps=30):
    return Channels(tuple(f"{finger}2" for finger in FINGERS), FINGERS, values.astype(np.float32), fps, True)


def played(text=GAME, fps=30):
    """A synthetic recording: each shape is a change of a third of a second, then a hold."""
    chance, rows, labels = np.random.default_rng(0), [POSES["paper"]], []
    for name in text.split():
        share = np.minimum(np.arange(round(chance.uniform(1, 1.6) * fps)) / (fps / 3), 1)[:, None]
        labels.append((len(rows), len(rows) + len(share), name))
        rows += list(rows[-1] + (POSES[name] - rows[-1]) * share**2 * (3 - 2 * share))
    return glove(np.array(rows) + chance.normal(0, 0.1, (len(rows), 5)), fps), labels


def accepted(takes):
    """A document of motions, each with its `(start, end, name)` steps accepted."""
    document = Document()
    for motion, steps in takes:
        document = document.after(add_take(document, "take", Recording(motion)))
        document = with_labels(document, max(document.tiers), steps)
    return document


def rows_of(gesture, step):
    start, end, _ = gesture.labels[step]
    return gesture.channels.values[start:end]


def resampled(rows):
    return rows_at(rows, np.linspace(0, len(rows) - 1, 100))


def figure(motion):
    """The main joints on the stage, from a start at its middle and facing the front, in 100 frames."""
    body = motion.body
    staged = body.to_stage(motion.points())
    centred = staged - body.centre(staged)[0] * [1, 0, 1]
    joints = [body.roles[role] for role in sorted(body.roles)]
    return resampled(turned_about_y(centred[:, joints], np.array(-body.heading(staged)[0])))


def distance(a, b):
    """In body heights, travel included."""
    return float(lengths(figure(a) - figure(b)).mean())


def skating(motion):
    """The mean speed of the stillest point of the feet, in body heights a second."""
    feet = feet_of(motion).reshape(len(motion), -1, 3)[..., ::2]
    return float(lengths(np.diff(feet, axis=0)).min(axis=1).mean() * motion.fps)
