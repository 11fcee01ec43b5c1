"""`auto` beside ruptures' KernelCPD, and its time and memory as a take grows to an hour."""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
import ruptures
from scipy.spatial.distance import pdist
from threadpoolctl import threadpool_limits

from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.motion import Motion
from buyofu_studio.numerics.change_points import Series
from buyofu_studio.progress import silent
from buyofu_studio.segmentation import auto
from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.settings import LEVELS, Settings
from buyofu_studio.segmentation.study import embedded, manner_features, study_of
from tests.benchmarks.harness import Figure, best_time, recordings
from tests.benchmarks.labelled_takes import spliced


def run():
    library = recordings() / "library"
    with threadpool_limits(1):
        yield from beside_ruptures(long_take(library, 10, 30))
    for level in LEVELS:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            yield from fresh.submit(growth, library, level).result()


def beside_ruptures(take):
    """KernelCPD is handed our features and our price per cut, on which its speed depends. It only cuts.

    Left to find its own kernel width, as `auto` does, it builds a full matrix and needs about 9 GB.
    Its counterpart is our search for changes of manner; the search for steps counts in the whole run.
    """
    for level, scale in LEVELS.items():
        study = study_of(take, Settings(scale=scale), silent)
        features = manner_features(study.track, scale)
        whole, segments = timed(take, scale, 3)
        search = best_time(partial(by_our_search, features, study))
        plain, found = by_ruptures(features, study, None)
        helped, _ = by_ruptures(features, study, 1 / np.median(pdist(features[::50], "sqeuclidean")))
        name = f"auto, {level}, 10 minutes"
        detail = f"ours {whole:.2f} s for {segments} grouped segments, KernelCPD {plain:.2f} s for {found}"
        yield Figure(f"{name}: the whole run, times KernelCPD", plain / whole, detail, at_least=1)
        detail = f"ours {search:.2f} s, KernelCPD {helped:.2f} s"
        yield Figure(
            f"{name}: features to changes of manner, times KernelCPD given a width",
            helped / search,
            detail,
            at_least=1,
        )
        yield Figure(f"{name}: the whole run, times KernelCPD given a width", helped / whole)


def by_our_search(features, study):
    return auto.cut(replace(study, manner=Series(embedded(features, study.scale, silent))), silent)


def by_ruptures(features, study, gamma):
    def search():
        kernel = ruptures.KernelCPD("rbf", min_size=study.shortest, params={"gamma": gamma})
        found.append(kernel.fit_predict(features.astype(float), pen=study.price))

    found = []
    return best_time(search, 1 if gamma is None else 3), len(found[0])


def growth(library, level):
    """The hour beside the mean of its ten parts, so that both sides hold the same movement."""
    hour = long_take(library, 60, 120)
    parts = [hour.cut(*span) for span in pairwise(range(0, len(hour) + 1, len(hour) // 10))]
    with threadpool_limits(1):
        short = best_time(lambda: [propose(part, Settings(scale=LEVELS[level])) for part in parts]) / 10
        long, segments = timed(hour, LEVELS[level], 3)
    detail = f"{long:.2f} s and {short:.2f} s; {segments} segments, {len(hour.skeleton)} joints at 120 Hz"
    return [
        Figure(f"auto, {level}: time of 60 minutes over 6", long / short, detail, at_most=12),
        Figure(f"auto, {level}: peak GB for 60 minutes, the take included", peak_bytes() / 1e9, at_most=2),
    ]


def timed(take, scale, repeats):
    proposals = []
    seconds = best_time(lambda: proposals.append(propose(take, Settings(scale=scale))), repeats)
    return seconds, len(proposals[0].tiers[0].spans)


def long_take(library, minutes, fps):
    """Synthetic: the library's real clips, spliced in a random order."""
    random, files, clips, seconds = np.random.default_rng(0), sorted(library.glob("*.bvh.gz")), [], 0
    while seconds < 60 * minutes:
        clip = read_motion(random.choice(files))
        clips.append(clip.at(np.arange(1, len(clip) - 1, clip.fps / fps), fps))
        seconds += clips[-1].seconds
    whole, frames = spliced(clips), 60 * minutes * fps
    return Motion(whole.skeleton, fps, whole.translations[:frames], whole.rotations[:frames])


def peak_bytes():
    if sys.platform == "linux":  # where `getrusage` would count the peak of the parent process too
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
