"""How well `auto` finds a dance's steps, codes and cycle, beside LoCoMotif, and whether its confidence holds.

LoCoMotif is given our own features and steps of 0.7 to 2.8 s. Each of its motif sets is a code, and what it
leaves out is cut nowhere else and has a code to itself. Its strictness is the best of three on each set.
"""

import tempfile
from collections import Counter
from itertools import pairwise
from pathlib import Path

import numpy as np
from locomotif.locomotif import apply_locomotif

from buyofu_studio.archive.batch import Batch
from buyofu_studio.formats.motions.options import AS_WRITTEN
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.progress import silent
from buyofu_studio.project.exchange.exports import read_segments
from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.similarity.traces import RATE, trace_of
from tests.benchmarks.harness import Figure, recordings
from tests.benchmarks.labelled_takes import adjusted_rand, labelled_takes, overlap, reliability
from tests.benchmarks.step_measures import MEASURES, labelled_sets, mean_score, steps_by_auto

STRICTNESS = (0.7, 0.85, 0.95)


def run():
    sets = labelled_sets(recordings())
    takes = [take for own in sets.values() for take in own]
    ours = {id(take): steps_by_auto(take.motion) for take in takes}
    theirs = [{id(take): steps_by_locomotif(take.motion, rho) for take in takes} for rho in STRICTNESS]
    for name, (kind, measure, aim) in MEASURES.items():
        peer = max(mean_score(measure, sets[kind], found) for found in theirs)
        yield Figure(name, mean_score(measure, sets[kind], ours), f"LoCoMotif {peer:.2f}", at_least=aim)
    yield one_codebook(sets["kata"])
    yield turns(sets["cycles"])
    yield from confidence([*sets["kata"], *sets["ballroom"], *sets["chicken dance"]])
    yield from confidence(labelled_takes(recordings() / "phrases"), Settings(scale=8), "phrases")


def steps_by_locomotif(motion, rho):
    trace = trace_of(motion, WHOLE_BODY)
    found = apply_locomotif(trace.rows, round(0.7 * RATE), round(2.8 * RATE), rho)
    labels = np.full(len(trace.rows), -1)
    cuts = {0, len(labels)}
    for code, (_, members) in enumerate(found):
        for start, end in members:
            labels[start:end] = code
            cuts |= {start, end}
    frames = {cut: min(round(cut * trace.frames_per_sample), len(motion)) for cut in cuts}
    spans = pairwise(sorted(cuts))
    return [
        (frames[a], frames[b], labels[a] if labels[a] >= 0 else -1 - a)
        for a, b in spans
        if frames[a] < frames[b]
    ]


def shared_codes(files):
    """The rows that `buyofu segment --shared-codes` writes."""
    with tempfile.TemporaryDirectory() as folder:
        batch = Batch(Path(folder, "all.buyofu"), Settings(), shared_codes=True)
        for file in files:
            batch.add(file.name, batch.work(AS_WRITTEN)(file, silent))
        batch.write(silent)
        return read_segments(Path(folder, "all.buyofu"))


def one_codebook(takes):
    rows, found, truth = shared_codes([take.file for take in takes]), [], []
    for place, take in enumerate(takes):
        shift = place * 10**6
        found += [
            (r.start_frame + shift, r.end_frame + shift, r.code) for r in rows if r.take == take.file.name
        ]
        truth += [(start + shift, end + shift, name) for start, end, name in take.truth]
    made, true = (len({step[2] for step in steps}) for steps in (found, truth))
    detail = f"{len(found)} segments and {made} codes, for {len(truth)} steps of {true} kinds"
    return Figure("kata: frame ARI across performers", adjusted_rand(found, truth), detail, at_least=0.45)


def turns(takes):
    """A turn may be shown from any phase, so it is judged by its length and by where its middle is."""
    hits = []
    for take in takes:
        shown = [turn for cycle in propose(take.motion).cycles for turn in cycle.turns]
        for start, end, _ in take.truth:
            middle = (start + end) / 2
            hits.append(any(a <= middle < b and 0.75 < (b - a) / (end - start) < 1 / 0.75 for a, b in shown))
    return Figure("cycles: labelled turns that are shown", np.mean(hits), f"{sum(hits)} of {len(hits)}")


def confidence(takes, settings=Settings(), kind="steps"):  # noqa: B008
    """A segment is right if it is 70% one labelled step, and most segments of its code are that step."""
    shown, right = [], []
    for take in takes:
        spans = propose(take.motion, settings).tiers[0].spans
        nearest = {
            span: max(take.truth, key=lambda step: overlap(step, (span.start, span.end))) for span in spans
        }
        for span, step in nearest.items():
            [(name, _)] = Counter(nearest[one][2] for one in spans if one.group == span.group).most_common(1)
            shown.append(span.confidence)
            right.append(name == step[2] and overlap(step, (span.start, span.end)) >= 0.7)
    yield from reliability(kind, shown, right)
