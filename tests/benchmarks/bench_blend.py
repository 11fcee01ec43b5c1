"""Blending: the memory that two long takes need, the cost of a slider move, and how the feet fare."""

import tracemalloc
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.mix import Mix
from buyofu_studio.synthesis.style.pairing import pair_up
from tests.benchmarks.harness import Figure, best_time, recordings
from tests.support import dancers
from tests.synthesis.blends import demo_pair, footwork, recorded_pairs

FPS, SECONDS = 120, 600
MIXES = {
    "halfway": Mix(),
    "one leg from B": Mix(0, parts={"left_leg": 1}),
    "B's style on A": Mix(0, style=1),
    "ratio 1.5": Mix(1.5),
}


def run():
    with threadpool_limits(1):
        yield from over_ten_minutes()
    matched = [pair for match, pair in recorded_pairs(recordings()).values() if match.startswith("same")]
    for name, mix in MIXES.items():
        yield from feet(name, mix, [demo_pair(), *matched])


def ten_minutes(motion, rounds):
    """A synthetic take, danced forwards and backwards over and over."""
    phase = np.linspace(0, rounds, FPS * SECONDS)
    return motion.at((1 - np.abs(phase % 2 - 1)) * (len(motion) - 1), FPS)


def over_ten_minutes():
    a, b = (ten_minutes(dancer.motion, 13) for dancer in dancers())
    short = demo_pair()
    tracemalloc.start()
    long = pair_up(a, b)
    peak = tracemalloc.get_traced_memory()[1] + a.rotations.nbytes + b.rotations.nbytes
    tracemalloc.stop()
    detail = (
        f"{len(a)} frames of {len(a.skeleton)} joints each, the takes included; "
        f"{best_time(lambda: pair_up(a, b), 1):.1f} s, {len(long.alignment.stops)} stops, "
        f"quality {long.alignment.quality:.2f}"
    )
    yield Figure("Blend, pairing two 10-minute takes: peak GB", peak / 1e9, detail, at_most=1)

    times = np.array([[slider_move(pair) for pair in (short, long)] for _ in range(30)]).min(axis=0)
    detail = (
        f"20 frames: {times[1] * 1e3:.2f} ms, against {times[0] * 1e3:.2f} ms for {short.a.seconds:.0f} s"
    )
    yield Figure("Blend, a slider move: long take over short", times[1] / times[0], detail, at_most=1.3)


def slider_move(pair):
    frames = len(pair.a) / 2 + np.arange(20)
    return best_time(lambda: Blend(pair, Mix(0.4)).at(frames))


def feet(name, mix, pairs):
    kept, loose = (
        np.array([footwork(Blend(change(pair), mix), pair.footing.legs) for pair in pairs])
        for change in (lambda pair: pair, lambda pair: replace(pair, footing=None))
    )
    slides, loose_slides = kept[:, 0] / kept[:, 1], loose[:, 0] / loose[:, 1]
    detail = (
        f"no more than the inputs in {(slides <= 1).sum()} of {len(pairs)} pairs, worst {slides.max():.1f}; "
        f"joint angles alone give a median of {np.median(loose_slides):.1f}"
    )
    yield Figure(f"Blend, {name}: median slide of planted feet over the inputs'", np.median(slides), detail)
    sunk, loosely_sunk = ((readings[:, 2] > 0.005).sum() for readings in (kept, loose))
    detail = f"deeper than 0.5% in {sunk} pairs; with joint angles alone, in {loosely_sunk}"
    yield Figure(f"Blend, {name}: deepest sinking, % of height", 100 * kept[:, 2].max(), detail)
