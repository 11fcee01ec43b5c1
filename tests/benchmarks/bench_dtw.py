"""All-pairs DTW of 3-D segments on one core, beside dtaidistance (C) and aeon."""

import numba
import numpy as np
from aeon.distances import dtw_pairwise_distance
from dtaidistance import dtw_ndim
from threadpoolctl import threadpool_limits

from buyofu_studio.numerics.time_warping import dtw
from tests.benchmarks.harness import Figure, best_time

SEGMENTS = 256


def run():
    random = np.random.default_rng(0)
    numba.set_num_threads(1)
    cases = {
        "60 samples each": np.full(SEGMENTS, 60),
        "20 to 100 samples": random.integers(20, 101, SEGMENTS),
    }
    with threadpool_limits(1):
        for name, lengths in cases.items():
            yield from compare(name, [random.normal(size=(length, 3)).cumsum(axis=0) for length in lengths])


def compare(name, segments):
    def by_dtaidistance(inner_dist):
        return dtw_ndim.distance_matrix_fast(segments, parallel=False, inner_dist=inner_dist)

    by_channel = [np.ascontiguousarray(segment.T) for segment in segments]
    ours = best_time(lambda: dtw.all_pairs(segments), 5)
    peers = {
        "dtaidistance": best_time(lambda: by_dtaidistance("euclidean"), 2),
        "dtaidistance, squared": best_time(lambda: by_dtaidistance("squared euclidean"), 2),
        "aeon": best_time(lambda: dtw_pairwise_distance(by_channel), 2),
    }
    detail = ", ".join(f"{peer} {seconds:.3f} s" for peer, seconds in {"ours": ours, **peers}.items())
    yield Figure(f"DTW, {name}: times the fastest peer", min(peers.values()) / ours, detail, at_least=5)
    pairs = np.triu_indices(len(segments), 1)
    error = np.abs(dtw.all_pairs(segments)[pairs] / by_dtaidistance("euclidean")[pairs] - 1).max()
    yield Figure(f"DTW, {name}: largest relative difference from dtaidistance", error, at_most=1e-4)
