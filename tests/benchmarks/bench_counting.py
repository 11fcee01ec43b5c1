"""The hand paper's experiment: trained on rock, scissors and paper, how near are all six generated shapes?

The held shapes are one real person's. In training, their order, the transitions and the noise are synthetic.
Models are trained and used through the command line.
"""

import csv
import re
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from buyofu_studio.formats.motions.glove import read_glove
from buyofu_studio.synthesis.gesture.shapes import BUILT_IN
from tests.benchmarks.command_line import buyofu
from tests.benchmarks.harness import Figure, recordings

PAPERS = "rock one scissors three four paper"
RANDOM = " ".join(np.random.default_rng(0).choice([shape.name for shape in BUILT_IN], 40))


def run():
    folder = recordings() / "hands"
    with (folder / "counting_shapes.csv").open() as file:
        rows = list(csv.reader(file))[1:]
    real = {
        name: np.array([row[1:] for row in rows if row[0] == name], float).mean(axis=0)
        for name in PAPERS.split()
    }
    for name, switches in (("as published", ["--as-published"]), ("in full", [])):
        with TemporaryDirectory() as scratch:
            model, made = Path(scratch, "hand.buyofuhmm"), Path(scratch, "made.csv")
            buyofu("gesture", "train", folder / "counting_train.csv", *switches, "-o", model)
            for title, sequence in (("the paper's sequence", PAPERS), ("a random sequence", RANDOM)):
                said = buyofu("gesture", "generate", model, "--sequence", sequence, "-o", made)
                before, after = map(int, re.findall(r"\d+", said) or (0, 0))
                yield Figure(
                    f"{name}, {title}: crossings written", after, f"{before} as generated, {after} written"
                )
                yield nearness(f"{name}, {title}", read_glove(made), real)


def nearness(name, table, real):
    """A shape is judged by its pose over the third quarter of its time, as the mean error of its angles."""
    errors, right = [], 0
    for start, end, label in table.labels:
        pose = table.channels.values[(start + end) // 2 : (start + 3 * end) // 4].mean(axis=0)
        apart = {shape: np.abs(pose - own).mean() for shape, own in real.items()}
        errors.append(apart[label])
        right += min(apart, key=apart.get) == label
    detail = f"{right} of {len(errors)}; {min(errors):.1f}° to {max(errors):.1f}° from the real shape"
    return Figure(f"{name}: shapes nearest their real one", right / len(errors), detail)
