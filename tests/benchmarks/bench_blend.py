"""Blending: how the feet fare, how well takes are matched, and what two long takes cost."""

import tracemalloc
from itertools import groupby, pairwise

import numpy as np

from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.legs import legs_of
from buyofu_studio.synthesis.style.mix import Method, Mix
from buyofu_studio.synthesis.style.pairing import pair_up
from tests.benchmarks.harness import Figure, best_time, recordings
from tests.benchmarks.labelled_takes import rows_of
from tests.support import dancers
from tests.synthesis.blends import (
    demo_pair,
    error_against_a_slowed_copy,
    footwork,
    recorded_pairs,
    recorded_sources,
    recorded_takes,
)

FPS, SECONDS = 120, 600
MIXES = {
    f"ratio {ratio:g}": Mix(ratio) for ratio in (0.05, 0.08, 0.15, 0.25, 0.5, 0.55, 0.75, 0.95, 1.5, -0.5)
} | {
    "one leg from B": Mix(0, parts={"left_leg": 1}),
    "B's style on A": Mix(0, style=1),
}
RETIMED = ("modern_05_07", "modern_05_12", "modern_05_18", "chicken_dance_19_15", "charleston_93_08")
PUBLISHED = Method(as_published=True)


def run():
    yield from on_recordings(recordings())
    yield from over_ten_minutes()


def on_recordings(data):
    ours = [demo_pair(), *(pair for match, pair in recorded_pairs(data).values() if match.startswith("same"))]
    published = [pair_up(*recorded_takes(pair), PUBLISHED) for pair in ours]
    for name, mix in MIXES.items():
        yield feet(f"{name}", mix, ours)
        if name in ("ratio 0.5", "ratio 1.5", "one leg from B", "B's style on A"):
            yield feet(f"{name}, as published", mix, published)
    dances = [read_motion(data / "dances" / f"cmu_{name}.bvh.gz") for name in RETIMED]
    for name, method in (("in full", Method()), ("as published", PUBLISHED)):
        errors = [100 * error_against_a_slowed_copy(dance, method) for dance in dances]
        detail = ", ".join(f"{error:.2f}" for error in errors)
        yield Figure(f"Against a slowed copy, {name}: worst error, % of height", max(errors), detail)
    yield from katas(data / "kata")


def katas(folder):
    """Each athlete against the next of the same form, without their labels, which then judge the match."""
    takes, whole, agreement = rows_of(folder / "takes.csv"), [], []
    motions = {row["file"]: read_motion(folder / row["file"]) for row in takes}
    for rows in pairwise(takes):
        if rows[0]["file"].split("_")[0] == rows[1]["file"].split("_")[0]:
            pair = pair_up(*(motions[row["file"]] for row in rows))
            ends = [[int(step["end_frame"]) for step in rows_of(folder / row["truth"])] for row in rows]
            for ratio in (0.25, 0.5, 0.75):
                in_a, in_b = map(
                    np.searchsorted, ends, recorded_sources(Blend(pair, Mix(ratio))), ["right"] * 2
                )
                danced = [[step for step, _ in groupby(own) if step < len(ends[0])] for own in (in_a, in_b)]
                whole.append(danced[0] == danced[1] == list(range(len(ends[0]))))
                agreement.append((in_a == in_b).mean())
    detail = (
        f"{sum(whole)} of {len(whole)}; both are in one step in {min(agreement):.0%} to {max(agreement):.0%}"
    )
    yield Figure(
        "Katas: blends with each athlete's every step once, in order", np.mean(whole), detail, at_least=1
    )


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
    readings = np.array([footwork(Blend(pair, mix), pair, legs_of(pair.a)) for pair in pairs])
    slides, depths = readings[:, 0] / readings[:, 1], readings[:, 2]
    detail = (
        f"no more than the inputs in {(slides <= 1).sum()} of {len(pairs)} pairs, worst {slides.max():.1f}; "
        f"{(depths > 0.005).sum()} sink over 0.5% of the height, the deepest by {depths.max():.1%}"
    )
    return Figure(f"Blend, {name}: median slide of planted feet over the inputs'", np.median(slides), detail)
