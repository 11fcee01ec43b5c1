"""Takes whose right segmentation is known, and how a proposal is scored against it."""

import csv
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise, permutations
from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment

from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.motion import Motion
from buyofu_studio.numerics.rotations import quaternions
from tests.benchmarks.harness import Figure

_UNIFORM = ("walk", "run", "jump", "golf", "kick", "punch", "cartwheel")  # one activity throughout a clip


@dataclass(frozen=True)
class LabelledTake:
    motion: Motion
    truth: list[tuple[int, int, str]]
    file: Path | None = None


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def labelled_takes(folder, labelling="truth"):
    """The takes in `folder` that have a file `NAME.<labelling>.csv`."""
    takes = []
    for labels in sorted(folder.glob(f"*.{labelling}.csv")):
        truth = [
            (int(row["start_frame"]), int(row["end_frame"]), [*row.values()][2]) for row in rows_of(labels)
        ]
        [recording] = folder.glob(f"{labels.name.split('.')[0]}.*.gz")
        takes.append(LabelledTake(read_motion(recording), truth, recording))
    return takes


def spliced_takes(library, count, seed=0):
    """Synthetic takes: real clips of four activities, each from one performer, spliced in a random order."""
    random, clips = np.random.default_rng(seed), defaultdict(lambda: defaultdict(list))
    for row in rows_of(library / "labels.csv"):
        if row["label"] in _UNIFORM:
            clips[row["label"]][row["performer"]].append(library / row["file"])
    takes = []
    for _ in range(count):
        labels = random.choice(sorted(clips), min(4, len(clips)), replace=False)
        files = {label: random.choice(clips[label][random.choice(sorted(clips[label]))]) for label in labels}
        order = [
            labels[n]
            for n in np.cumsum(random.integers(1, len(labels), random.integers(4, 15))) % len(labels)
        ]
        pieces = [_looped(read_motion(files[label]), random.uniform(4, 14), random) for label in order]
        edges = np.cumsum([0, *map(len, pieces)]).tolist()
        takes.append(
            LabelledTake(
                spliced(pieces), [(*span, label) for span, label in zip(pairwise(edges), order, strict=True)]
            )
        )
    return takes


def _looped(clip, seconds, random):
    """At least `seconds` of a short clip played over and over, at a tempo of its own."""
    clip = clip.at(np.arange(1, min(len(clip) - 1, 5 * clip.fps), random.uniform(0.9, 1.1)), clip.fps)
    return spliced([clip] * int(np.ceil(seconds / clip.seconds)))


def spliced(clips, easing=0.4):
    """Clips of one rig end to end. Each sets out from where the last stopped and eases out of its pose."""
    translations, rotations = [clips[0].translations], [clips[0].rotations]
    for clip in clips[1:]:
        fading = np.clip(1 - np.arange(1, len(clip) + 1) / (easing * clip.fps), 0, 1).astype(np.float32)
        gap, up = translations[-1][-1] - clip.translations[0], np.abs(clip.body.up, dtype=np.float32)
        translations.append(clip.translations + gap * (1 - up + up * fading[:, None, None]))
        rotations.append(quaternions.slerp(clip.rotations, rotations[-1][-1:], fading[:, None]))
    return Motion(clips[0].skeleton, clips[0].fps, np.concatenate(translations), np.concatenate(rotations))


def scores(spans, take, tolerance=1.0):
    """Boundary F1 within `tolerance` seconds, and the adjusted Rand index of the frames' groups."""
    found = [(span.start, span.end, span.group) for span in spans]
    cuts, true_cuts = ([start for start, _, _ in listed[1:]] for listed in (found, take.truth))
    return boundary_f1(cuts, true_cuts, tolerance * take.motion.fps), adjusted_rand(found, take.truth)


def boundary_f1(cuts, true_cuts, tolerance):
    near = np.abs(np.subtract.outer(cuts, true_cuts)) <= tolerance
    return 2 * near[linear_sum_assignment(near, maximize=True)].sum() / max(1, len(cuts) + len(true_cuts))


def adjusted_rand(spans, other_spans):
    shared, own, other = defaultdict(int), defaultdict(int), defaultdict(int)
    for start, end, label in spans:
        for other_start, other_end, other_label in other_spans:
            frames = max(0, min(end, other_end) - max(start, other_start))
            shared[label, other_label] += frames
            own[label] += frames
            other[other_label] += frames
    both, first, second, every = (
        sum(n * (n - 1) / 2 for n in counts)
        for counts in (shared.values(), own.values(), other.values(), [sum(own.values())])
    )
    chance = first * second / every
    return (both - chance) / ((first + second) / 2 - chance)


def overlap(one, other):
    """Intersection over union."""
    shared = min(one[1], other[1]) - max(one[0], other[0])
    return max(shared, 0) / (max(one[1], other[1]) - min(one[0], other[0]))


def found_again(steps, turns):
    """The share of a turn's steps that have the same code, at the same point, in its cycle's other turns."""
    shares = []
    for turn, other in permutations(turns, 2):
        if turn[2] != other[2]:
            continue
        own = [step for step in steps if 2 * turn[0] <= step[0] + step[1] < 2 * turn[1]]
        pace = (other[1] - other[0]) / (turn[1] - turn[0])
        hits = [
            any(
                overlap(other[0] + pace * (np.array(step[:2]) - turn[0]), again) >= 0.7
                for again in steps
                if again != step and again[2] == step[2]
            )
            for step in own
        ]
        shares.append(np.mean(hits) if hits else 0)
    return np.mean(shares)


def reliability(kind, shown, right):
    shown, right = np.array(shown), np.array(right)
    for low, high in pairwise((0, 0.55, 0.7, 0.9, 1.01)):
        if (chosen := (low <= shown) & (shown < high)).any():
            name = f"{kind} shown at {shown[chosen].mean():.0%} on average: share that is right"
            yield Figure(name, right[chosen].mean(), f"of {chosen.sum()}")
