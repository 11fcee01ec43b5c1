"""Searching a library: the speed of the map and of a query, and how well each method finds a class.

With BUYOFU_REDRAW set it also draws docs/images/precision-recall.png.
"""

import csv
import os
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from matplotlib.figure import Figure as Plot
from minisom import MiniSom
from threadpoolctl import threadpool_limits

from buyofu_studio.demo import performances
from buyofu_studio.numerics.clustering.som_grid import train_grid
from buyofu_studio.retrieval.keys.describing import describe
from buyofu_studio.retrieval.keys.methods import SEARCH_METHODS
from buyofu_studio.retrieval.keys.ranking import Ranker
from buyofu_studio.retrieval.keys.som_key import SIDE, STEPS, map_inputs
from tests.benchmarks.command_line import buyofu
from tests.benchmarks.harness import Figure, best_time, recordings

PICTURE = Path(__file__).parents[2] / "docs" / "images" / "precision-recall.png"
PAPER = {"walk": (0.94, 0.90), "run": (0.91, 0.84), "dance": (0.90, 0.80)}  # precision, recall
THRESHOLDS = np.linspace(0, 1, 101)
KEYS = 100_000


def run():
    with threadpool_limits(1):
        motion = performances()[0].motion
        yield training(map_inputs(motion))
        for method, key in describe(motion).keys.items():
            yield querying(method, len(key))
        yield from accuracy(recordings() / "library")


def training(inputs):
    def peer():
        return MiniSom(SIDE, SIDE, inputs.shape[1], sigma=SIDE / 2, random_seed=0)

    shown = np.resize(inputs, (STEPS, inputs.shape[1]))
    ours = best_time(lambda: train_grid(inputs, SIDE, SIDE, STEPS), 9)
    online = best_time(lambda: peer().train_random(inputs, STEPS))
    batch = best_time(lambda: peer().train_batch_offline(shown, 1))
    detail = f"{STEPS} samples: {ours * 1e3:.1f} ms; MiniSom {online * 1e3:.0f}, batch {batch * 1e3:.0f}"
    return Figure(
        "Map training, times as fast as MiniSom's quicker mode",
        min(online, batch) / ours,
        detail,
        at_least=20,
    )


def querying(method, size):
    """Synthetic keys. The first query also prepares the ranker."""
    keys = np.random.default_rng(0).standard_normal((KEYS, size), np.float32)
    ranker, query = Ranker(method, keys), keys[0] + keys[1]
    first = best_time(lambda: ranker.scores(query), 1)
    ours, bare = best_time(lambda: ranker.scores(query), 15), best_time(lambda: keys @ query, 15)
    detail = f"{size} numbers a key: {ours * 1e3:.1f} and {bare * 1e3:.1f} ms; the first query {first:.2f} s"
    return Figure(f"{method}: a query over {KEYS:,} keys, in bare products", ours / bare, detail, at_most=3)


def accuracy(folder):
    with (folder / "labels.csv").open(encoding="utf-8") as file:
        clips = list(csv.DictReader(file))
    labels, performers = (np.array([clip[column] for clip in clips]) for column in ("label", "performer"))
    pools = {"all performers": ~np.eye(len(clips), dtype=bool), "others": performers[:, None] != performers}
    alike, curves = labels[:, None] == labels, {}
    for method, scores in searched([folder / clip["file"] for clip in clips]).items():
        row = SEARCH_METHODS[method]
        yield from ranking(method, scores, labels, pools["others"])
        for label, paper in PAPER.items():
            for name, pool in pools.items():
                asked = [table[labels == label] for table in (scores, alike, pool)]
                curves[method, label, name] = [precision_and_recall(*asked, at) for at in THRESHOLDS]
                precision, recall = precision_and_recall(*asked, row.threshold)
                detail = f"recall {recall:.2f} at {row.threshold}; the paper has {paper[0]} and {paper[1]}"
                yield Figure(f"{method}, {label}, {name}: precision", precision, detail)
    if os.environ.get("BUYOFU_REDRAW"):
        draw(curves)


def searched(files):
    """For each method, the `(queries, takes)` scores of `buyofu search` in a library of these files."""
    numbers, tables = {file.name: number for number, file in enumerate(files)}, {}
    with TemporaryDirectory() as scratch:
        library, found = Path(scratch, "clips.buyofulib"), Path(scratch, "found.csv")
        buyofu("index", *files, "--jobs", 1, "-o", library)
        for method in SEARCH_METHODS:
            buyofu("search", library, *files, "--method", method, "--top", len(files), "-o", found)
            tables[method] = scores = np.zeros((len(files), len(files)))
            with found.open(encoding="utf-8-sig") as file:
                for row in csv.DictReader(file):
                    scores[numbers[row["query"]], numbers[row["take"]]] = float(row["score"])
    return tables


def ranking(method, scores, labels, pool):
    """Among other performers' clips, cut where precision equals recall."""
    right = (labels[:, None] == labels) & pool
    hits = np.take_along_axis(right, np.argsort(np.where(pool, -scores, np.inf), kind="stable"), axis=1)
    asked = np.flatnonzero(right.any(axis=1))
    precision = np.array([hits[query, : right[query].sum()].mean() for query in asked])
    by_class = {label: precision[labels[asked] == label].mean() for label in np.unique(labels[asked])}
    detail = ", ".join(f"{label} {value:.2f}" for label, value in by_class.items())
    overall, dance, first = (0.70, 0.30, 0.85) if method == "auto" else (None, None, None)
    yield Figure(f"{method}: R-precision", precision.mean(), detail, at_least=overall)
    yield Figure(f"{method}: R-precision of dance", by_class["dance"], at_least=dance)
    yield Figure(f"{method}: first result right", hits[asked, 0].mean(), at_least=first)


def precision_and_recall(scores, alike, pool, threshold):
    """Over the results of all the queries together. Precision is NaN where nothing is found."""
    found = (scores >= threshold) & pool
    right = (found & alike).sum()
    return right / found.sum() if found.any() else np.nan, right / (alike & pool).sum()


def draw(curves):
    plot = Plot(figsize=(10, 6), layout="constrained")
    grid = plot.subplots(len(SEARCH_METHODS), len(PAPER), sharex=True, sharey=True)
    for (method, label, pool), curve in curves.items():
        axes = grid[list(SEARCH_METHODS).index(method), list(PAPER).index(label)]
        style = "-" if pool == "others" else ":"
        for values, measure, colour in zip(
            np.transpose(curve), ("Precision", "Recall"), ("#0072b2", "#d55e00"), strict=True
        ):
            axes.plot(THRESHOLDS, values, style, color=colour, label=f"{measure}, {pool}")
        axes.axvline(SEARCH_METHODS[method].threshold, color="0.7", linewidth=1, zorder=0)
        axes.set(title=f"{method}: {label}", xlim=(0, 1), ylim=(0, 1.02))
    plot.supxlabel("Threshold (the grey line is the default)")
    plot.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    plot.savefig(PICTURE, dpi=100)
