"""Gestures: speed against hmmlearn and nnmnkwii, and nearness to movements that training never saw."""

from dataclasses import replace
from itertools import product

import numpy as np

from buyofu_studio import read_motion
from buyofu_studio.demo import performances
from buyofu_studio.formats.motions.glove import read_glove
from buyofu_studio.notation.score import Entry
from buyofu_studio.numerics.markov.hmm import Corpus, baum_welch, estimated
from buyofu_studio.numerics.markov.trajectory import likeliest, with_deltas
from buyofu_studio.project.making.compositions import perform
from buyofu_studio.project.making.generated_dance import generate_dance
from buyofu_studio.synthesis.gesture.generating import generate
from buyofu_studio.synthesis.gesture.shapes import Step
from buyofu_studio.synthesis.gesture.training import train
from tests.benchmarks.harness import Figure, best_time, recordings
from tests.synthesis.gestures import accepted, distance, resampled, rows_of, skating

STATES, ROUNDS = 5, 10
REST = "0"


def run():
    yield training_speed()
    yield from generation_speed()
    yield from whole_body("demo", [(dancer.motion, dancer.steps) for dancer in performances()])
    tangos = sorted((recordings() / "steps").glob("tango*.bvh.gz"))
    yield from whole_body("tango", [(read_motion(path), _steps_beside(path)) for path in tangos])
    for path in sorted((recordings() / "hands").glob("ninapro_*")):
        ours, interpolated, fitted = ninapro_errors(path)
        detail = (
            f"RMS {ours:.3f} generated, {ninapro_errors(path, as_published=True)[0]:.3f} as published, "
            f"{interpolated:.3f} interpolated, {fitted:.3f} with a fitted hold"
        )
        yield Figure(f"{path.name}, error to interpolation's", ours / interpolated, detail, at_most=1)


def training_speed():
    """One five-state model, 100 synthetic sequences of 62 frames and 135 features, as in the paper."""
    from hmmlearn.hmm import GaussianHMM

    chance = np.random.default_rng(0)
    path = np.cumsum(chance.normal(size=(62, 45)), axis=0)
    sequences = [with_deltas(path + chance.normal(size=path.shape)).reshape(62, -1) for _ in range(100)]
    models, shares = np.zeros(100, int), [np.eye(STATES)[np.arange(62) * STATES // 62]] * 100
    start = estimated(Corpus(sequences, models).counted(shares), 1e-3)

    def ours():
        baum_welch(Corpus(sequences, models), shares, 1e-3, ROUNDS)

    def theirs(implementation):
        peer = GaussianHMM(
            STATES, n_iter=ROUNDS, tol=-np.inf, init_params="", params="tmc", implementation=implementation
        )
        stay = np.r_[start.stay[0, :-1], 1]
        peer.startprob_, peer.transmat_ = np.eye(STATES)[0], np.diag(stay) + np.diag(1 - stay[:-1], 1)
        peer.means_, peer.covars_ = start.means[0], start.variances[0]
        peer.fit(np.concatenate(sequences), [62] * 100)

    mine, other = best_time(ours), min(best_time(lambda k=k: theirs(k), 2) for k in ("log", "scaling"))
    detail = f"{ROUNDS} rounds: {mine * 1e3:.0f} ms, hmmlearn's quicker mode {other * 1e3:.0f} ms"
    return Figure("Baum–Welch, times as fast as hmmlearn", other / mine, detail, at_least=3)


def generation_speed():
    from nnmnkwii.paramgen import mlpg

    windows = [(0, 0, np.array([1.0])), (1, 1, np.array([-0.5, 0, 0.5])), (1, 1, np.array([1.0, -2, 1]))]
    chance, each = np.random.default_rng(0), {}
    for frames in (366, 3660, 36_600, 146_400):
        states = np.arange(frames) // 12
        shape = (states[-1] + 1, 3, 45)
        problem = chance.normal(size=shape), chance.uniform(0.1, 2, shape), states
        each[frames] = best_time(lambda p=problem: likeliest(*p), 5) / frames
        if frames < 10_000:
            by_frame = [values[states].reshape(frames, -1) for values in problem[:2]]
            gap = np.abs(mlpg(*by_frame, windows) - likeliest(*problem)).max()
            other = best_time(lambda f=by_frame: mlpg(*f, windows)) / frames
            detail = f"{each[frames] * 1e6:.2f} and {other * 1e6:.1f} µs a frame; they differ by {gap:.0e}"
            name = f"Solving {frames} frames, times as fast as nnmnkwii"
            yield Figure(name, other / each[frames], detail, at_least=3)
    # Both are too long for the processor's cache, which makes short solves quicker still.
    yield Figure("Time a frame, 146400 frames to 36600", each[146_400] / each[36_600], at_most=1.5)


def ninapro_errors(path, as_published=False):
    """Trained on repetitions 1–7: the RMS errors on 8–10 of generation and of two interpolations.

    The first goes from the mean pose of rest to that of the movement's middle third, and back. The second
    chooses, for each movement, the mean pose and the length of a hold that best fit repetitions 1–7.
    """
    table = read_glove(path, label_column="restimulus")
    names, fingers = table.channels.names[:22], table.channels.fingers[:22]
    glove = replace(table.channels, names=names, fingers=fingers, values=table.channels.values[:, :22])
    repetition = table.channels.values[:, table.channels.names.index("rerepetition")]
    spans = {label: [] for *_, label in table.labels if label != REST}
    taught = []
    for before, (start, end, label) in zip(table.labels, table.labels[1:], strict=False):
        if label != REST:
            spans[label].append((start, end, repetition[start] <= 7))
            taught += [before, (start, end, label)] * bool(repetition[start] <= 7)
    model = train([(glove, taught)], as_published=as_published)
    scale = np.concatenate([glove.values[start:end] for start, end, _ in taught]).std(axis=0)
    rest = np.concatenate([glove.values[a:b] for a, b, label in taught if label == REST]).mean(axis=0)
    time, errors = np.linspace(0, 1, 100)[:, None], []
    for label, own in spans.items():
        seen, unseen = (
            np.array([resampled(glove.values[a:b]) for a, b, is_taught in own if is_taught == wanted])
            for wanted in (True, False)
        )
        made = resampled(rows_of(generate(model, [Step(REST), Step(label), Step(REST)]), 1))
        poses = (seen.mean(axis=(0, 1)), seen[:, 33:67].mean(axis=(0, 1)))
        lines = [
            rest + (pose - rest) * np.minimum(np.minimum(time, 1 - time) / ramp, 1)
            for pose, ramp in product(poses, np.arange(1, 11) / 20)
        ]
        fitted = min(lines, key=lambda line: np.mean(((seen - line) / scale) ** 2))
        errors.append([np.mean(((unseen - guess) / scale) ** 2) for guess in (made, lines[-1], fitted)])
    return np.sqrt(np.mean(errors, axis=0))


def whole_body(name, takes):
    """Each code's last occurrence is held out. The peer is a replay of each of the others."""
    last = {label: (take, (a, b, label)) for take, (_, steps) in enumerate(takes) for a, b, label in steps}
    kept = [[s for s in steps if last[s[2]] != (take, tuple(s))] for take, (_, steps) in enumerate(takes)]
    document = accepted([(motion, steps) for (motion, _), steps in zip(takes, kept, strict=True)])
    errors, skates, lows = [], [], []
    for code in document.codes.values():
        take, (start, end, _) = last[code.name]
        real = takes[take][0].cut(start, end)
        count = sum(label == code.name for steps in kept for *_, label in steps)
        made = generate_dance(document, [Entry(code.id)]).motion
        replays = [perform(document, [Entry(code.id, occurrence=n)]).motion for n in range(count)]
        errors.append([distance(made, real), np.mean([distance(replay, real) for replay in replays])])
        skates.append([skating(made), np.mean([skating(replay) for replay in replays])])
        lows.append(abs(_lowest(made) - np.mean([_lowest(replay) for replay in replays])))
    measures = {"distance in body heights": errors, "foot sliding in body heights a second": skates}
    for title, pairs in measures.items():
        ours, replayed = np.mean(pairs, axis=0)
        detail = f"a replay has {replayed:.4f}; {len(errors)} codes"
        yield Figure(f"Whole body, {name}: {title}", ours, detail)
    yield Figure(f"Whole body, {name}: largest change in the lower foot's height", max(lows), at_most=0.01)


def _lowest(motion):
    return motion.body.to_stage(motion.points())[..., 1].min(axis=1).mean()


def _steps_beside(path):
    lines = path.with_name(path.name.replace(".bvh.gz", ".truth.csv")).read_text().split()[1:]
    rows = [line.split(",") for line in lines]
    return [(int(a), int(b), label) for a, b, label in rows if label[0] != "_" and not label.endswith("-0")]
