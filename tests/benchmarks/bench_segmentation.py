"""`auto` beside LoCoMotif and ruptures' KernelCPD, and its time and memory as takes grow long and many."""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import ruptures
from locomotif.locomotif import apply_locomotif
from scipy.spatial.distance import pdist
from threadpoolctl import threadpool_limits

from buyofu_studio.archive.batch import Batch, Cut
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.progress import silent
from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.settings import LEVELS, Settings
from buyofu_studio.segmentation.study import manner_features, study_of
from buyofu_studio.similarity.traces import trace_of
from tests.benchmarks.harness import Figure, best_time, recordings
from tests.benchmarks.labelled_takes import spliced

SCALES = {"step": None, "phrase": LEVELS["phrase"]}


def run():
    library = recordings() / "library"
    take = long_take(library, 10, 30)
    yield beside_locomotif(take)
    yield from beside_ruptures(take)
    yield one_codebook(sorted((recordings() / "kata").glob("*.csv.gz")))
    for level in SCALES:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            yield from fresh.submit(growth, library, level).result()


def beside_locomotif(take):
    """It is handed our features, and asked for no more motif sets than we find codes that come again."""
    ours, spans = timed(take, None, 3)
    rows, codes = trace_of(take, WHOLE_BODY).rows, (np.bincount([span.group for span in spans]) > 1).sum()
    apply_locomotif(rows[:300], 10, 42, 0.85)  # compiles
    peer = best_time(lambda: apply_locomotif(rows, 10, 42, 0.85, nb=codes), 1)
    detail = f"ours {ours:.2f} s from the motion, LoCoMotif {peer:.0f} s for {codes} motif sets"
    return Figure("auto, step, 10 minutes: times LoCoMotif", peer / ours, detail, at_least=5)


def beside_ruptures(take):
    """KernelCPD at its best: handed our features, a kernel width and our price per cut. It only cuts."""
    for level, scale in SCALES.items():
        study = study_of(take, Settings(scale=scale), silent)
        features = manner_features(study.track, study.scale)
        whole, spans = timed(take, scale, 3)
        peer, found = by_ruptures(features, study, 1 / np.median(pdist(features[::50], "sqeuclidean")))
        detail = f"ours {whole:.2f} s for {len(spans)} grouped segments, KernelCPD {peer:.2f} s for {found}"
        yield Figure(f"auto, {level}, 10 minutes: the whole run, times KernelCPD", peer / whole, detail)


def one_codebook(files):
    """Synthetic performers: the real ones over and over, each time at another tempo. Reading is left out."""
    real, random = [read_motion(file) for file in files], np.random.default_rng(0)

    def seconds(count):
        batch = Batch(Path("unwritten.csv"), Settings(), shared_codes=True)
        takes = [replace(real[n % len(real)], fps=random.uniform(54, 66)) for n in range(count)]
        return best_time(lambda: [batch.add(str(n), Cut((), None, take)) for n, take in enumerate(takes)], 1)

    few, many = np.median([seconds(10) for _ in range(5)]), seconds(100)
    return Figure(
        "One codebook: time of 100 takes over 10", many / few, f"{many:.1f} s and {few:.2f} s", at_most=12
    )


def by_ruptures(features, study, gamma):
    def search():
        kernel = ruptures.KernelCPD("rbf", min_size=study.shortest, params={"gamma": gamma})
        found.append(kernel.fit_predict(features.astype(float), pen=study.price))

    found = []
    return best_time(search, 3), len(found[0])


def growth(library, level):
    """The hour beside the mean of its ten parts, so that both sides hold the same movement."""
    hour = long_take(library, 60, 120)
    parts = [hour.cut(*span) for span in pairwise(range(0, len(hour) + 1, len(hour) // 10))]
    with threadpool_limits(1):
        short = (
            best_time(lambda: [propose(replace(part), Settings(scale=SCALES[level])) for part in parts]) / 10
        )
        long, spans = timed(hour, SCALES[level], 3)
    detail = f"{long:.2f} s and {short:.2f} s; {len(spans)} segments, {len(hour.skeleton)} joints at 120 Hz"
    return [
        Figure(f"auto, {level}: time of 60 minutes over 6", long / short, detail, at_most=12),
        Figure(f"auto, {level}: peak GB for 60 minutes, the take included", peak_bytes() / 1e9, at_most=2),
    ]


def timed(take, scale, repeats):
    """Each run gets a copy of the take, for which nothing has been worked out yet."""
    proposals = []
    seconds = best_time(lambda: proposals.append(propose(replace(take), Settings(scale=scale))), repeats)
    return seconds, proposals[0].tiers[0].spans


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
