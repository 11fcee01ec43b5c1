"""Finding a step: how often the best match is right, and the time and memory of searching an hour."""

import tracemalloc

import numpy as np
from dtaidistance.subsequence.dtw import subsequence_alignment
from threadpoolctl import threadpool_limits

from buyofu_studio.demo import performances
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.retrieval.find import find_similar
from buyofu_studio.similarity.traces import trace_of
from tests.benchmarks.bench_teaching import is_step
from tests.benchmarks.harness import Figure, best_time, recordings
from tests.benchmarks.labelled_takes import labelled_takes, overlap, spliced

TOP = 10


def run():
    with threadpool_limits(1):
        yield from over_an_hour()
    yield repeats(labelled_takes(recordings() / "steps"))


def over_an_hour():
    """A synthetic hour. Both searches are given the same features, worked out beforehand."""
    woman, man = performances()
    source, (start, end, _) = woman.motion, woman.steps[1]
    clip = man.motion.at(np.arange(0, len(man.motion), 2.0), man.motion.fps / 2)
    hour = spliced([clip] * int(np.ceil(3600 / clip.seconds)))
    features = best_time(lambda: trace_of(hour, WHOLE_BODY), 1)
    query = trace_of(source, WHOLE_BODY).stretch(start, end).astype(float)
    series = trace_of(hour, WHOLE_BODY).rows.astype(float)
    ours = best_time(lambda: find_similar(source, start, end, [hour], TOP))
    peer = best_time(
        lambda: [m.segment for m in subsequence_alignment(query, series, use_c=True).kbest_matches(TOP)]
    )
    detail = f"ours {ours:.3f} s, dtaidistance (C) {peer:.3f} s; the features take {features:.1f} s, once"
    yield Figure("Find in an hour: times dtaidistance", peer / ours, detail, at_least=3)
    short, long = (peak_memory(source, round(seconds * source.fps), hour) for seconds in (2, 40))
    detail = f"{long / 2**20:.1f} MB against {short / 2**20:.1f} MB"
    yield Figure(
        "Find in an hour: memory for a 40 s example over a 2 s one", long / short, detail, at_most=1.1
    )


def peak_memory(source, frames, take):
    tracemalloc.start()
    find_similar(source, 0, frames, [take], TOP)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def repeats(takes):
    hits = []
    for source in takes:
        for step in (step for step in source.truth if is_step(step[2])):
            found = find_similar(source.motion, *step[:2], [take.motion for take in takes], 1)
            for take, [match] in zip(takes, found, strict=True):
                same = [one for one in take.truth if one[2] == step[2] and one is not step]
                if same:
                    hits.append(max(overlap((match.start, match.end), one) for one in same) >= 0.5)
    name = "Best match is another occurrence of the step"
    return Figure(name, np.mean(hits), f"{sum(hits)} of {len(hits)}", at_least=0.88)
