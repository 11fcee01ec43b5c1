"""Osaki and Uehara's indexing experiment on real recordings, and how `limbs` and `stops` grow with length.

Each labelled take is indexed in turn. Its training clips are the labelled stretches of the same
performer's other takes, each of one activity, without their ends, where activities run into each other.
"""

from collections import Counter, defaultdict
from itertools import count

import numpy as np

from buyofu_studio.notation import Segment, Tier
from buyofu_studio.progress import silent
from buyofu_studio.segmentation import stops
from buyofu_studio.segmentation.limbs import method
from buyofu_studio.segmentation.limbs.indexing import KnownTake, index_take
from buyofu_studio.segmentation.limbs.paths import LIMB_PARTS, paths_of
from buyofu_studio.segmentation.limbs.strokes import Strokes
from buyofu_studio.segmentation.limbs.symbols import sort_strokes
from buyofu_studio.segmentation.limbs.transitions import TransitionGraph
from buyofu_studio.segmentation.limbs.variant import FULL, as_published
from buyofu_studio.segmentation.settings import Settings
from tests.benchmarks.harness import Figure, best_time, recordings
from tests.benchmarks.labelled_takes import boundary_f1, labelled_takes, spliced

TABLE_1 = [(466, 203), (469, 187), (395, 100), (397, 107), (206, 30), (195, 25), (258, 50), (248, 50)]
TRIM, TOLERANCE = 0.5, 1.0  # seconds
READ = 0.5  # the least confidence of a symbol that was read rather than repaired


def run():
    takes, performers = takes_and_performers()
    height = float(np.median([take.motion.body.height for take in takes]))
    for name, variant in (("as published", as_published(height)), ("in full", FULL)):
        yield from experiment(name, takes, performers, variant)
    yield from growth(takes[0].motion)


def takes_and_performers():
    folder = recordings() / "phrases"
    return labelled_takes(folder), [path.name.split("_")[0] for path in sorted(folder.glob("*.truth.csv"))]


def experiment(name, takes, performers, variant):
    codes = defaultdict(count(1).__next__)
    clips = [clips_of(take, codes) for take in takes]
    tally, cuts = Counter(), defaultdict(list)
    for index, take in enumerate(takes):
        others = [
            n for n, performer in enumerate(performers) if performer == performers[index] and n != index
        ]
        known = trained([clip for other in others for clip in clips[other]], variant)
        indexing = index_take(take.motion, known, Settings(), variant=variant)
        truth = np.zeros(len(take.motion), int)
        for start, end, label in take.truth:
            truth[start:end] = codes[label]
        taught = np.isin(truth, [clip.movements.segments[0].code for clip in known])
        tally += symbol_counts(indexing, known, truth, taught) + frame_counts(indexing, truth, taught)
        true_cuts, reach = [start for start, _, _ in take.truth[1:]], TOLERANCE * take.motion.fps
        for kind, found in {
            "joins": indexing.joins,
            "movements": [segment.start for segment in indexing.movements["whole_body"][1:]],
            "even": np.linspace(0, len(truth), len(indexing.joins) + 2)[1:-1],
        }.items():
            cuts[kind].append(boundary_f1(list(found), true_cuts, reach))

    def share(part, whole):
        return tally[part] / max(1, tally[whole])

    def figure(title, part, whole, note=""):
        return Figure(f"{name}: {title}", share(part, whole), f"{tally[part]} of {tally[whole]}{note}")

    for when, paper in (("before", "74–80%"), ("after", "87–88%")):
        note = f"; {share(when, 'strokes'):.0%} with activities never trained on; the paper has {paper}"
        yield figure(f"symbols known {when} repair", f"taught {when}", "taught strokes", note)
    note = f"; always guessing the commonest symbol gets {share('commonest', 'hidden'):.0%}"
    yield figure("hidden symbols that a repair restores", "restored", "hidden", note)
    note = f"; for symbols that were read, {share('read fits', 'read'):.0%}"
    yield figure("repairs that give a symbol of the true activity", "repair fits", "repair", note)
    yield Figure(
        f"{name}: F1 of the joins within {TOLERANCE:g} s",
        np.mean(cuts["joins"]),
        f"as many even cuts {np.mean(cuts['even']):.2f}; movement edges {np.mean(cuts['movements']):.2f}",
    )
    note = "".join(f"; {region} {share(region, 'taught'):.0%}" for region in ("upper_body", "lower_body"))
    yield figure("frames of trained activities recognised", "whole_body", "taught", note)
    yield figure("frames of other activities left unknown", "left unknown", "untaught")
    yield table_1(name, trained([clip for own in clips for clip in own][:24], variant))


def clips_of(take, codes):
    trim = round(TRIM * take.motion.fps)
    return [(take.motion.cut(start + trim, end - trim), codes[label]) for start, end, label in take.truth]


def trained(clips, variant):
    """As in the paper, the strokes of all the clips are clustered together."""
    tiers = [{} for _ in clips]
    for part in LIMB_PARTS:
        paths = [paths_of(motion, variant) for motion, _ in clips]
        bounds = [own.cut(part) for own in paths]
        pooled = [path for own, cut in zip(paths, bounds, strict=True) for path in own.strokes(part, cut)]
        strokes = Strokes.of(pooled, variant)
        symbols = iter(sort_strokes(strokes, strokes.threshold(), silent)[0].tolist())
        for own, cut in zip(tiers, bounds, strict=True):
            own[part] = Tier(cut[-1][1], tuple(Segment(start, end, next(symbols)) for start, end in cut))
    return [
        KnownTake(motion, own, Tier(len(motion), (Segment(0, len(motion), code),)))
        for (motion, code), own in zip(clips, tiers, strict=True)
    ]


def symbol_counts(indexing, known, truth, taught):
    """A repair is tried on every symbol that was read, as if it were unknown, and compared with it."""
    tally = Counter()
    for part, tier in indexing.symbols.items():
        graph = TransitionGraph(clip.symbols[part] for clip in known)
        seen = [
            (one.code, clip.movements.segments[0].code)
            for clip in known
            for one in clip.symbols[part].segments
        ]
        commonest = Counter(symbol for symbol, _ in seen).most_common(1)[0][0]
        read = [None, *(one.code if one.confidence >= READ else None for one in tier), None]
        for stroke, before, symbol, after in zip(tier, read, read[1:], read[2:], strict=False):
            middle = (stroke.start + stroke.end) // 2
            counts = {"strokes": 1, "before": int(symbol is not None), "after": int(stroke.code is not None)}
            tally.update(counts)
            if not taught[middle]:
                continue
            tally.update({f"taught {key}": value for key, value in counts.items()})
            if stroke.code is not None:
                kind = "repair" if symbol is None else "read"
                tally.update({kind: 1, f"{kind} fits": int((stroke.code, truth[middle]) in seen)})
            if symbol is not None and (way := graph.between(before, after)):
                tally.update(hidden=1, restored=int(way[0] == symbol), commonest=int(commonest == symbol))
    return tally


def frame_counts(indexing, truth, taught):
    tally = Counter(taught=int(taught.sum()), untaught=int((~taught).sum()))
    for region, tier in indexing.movements.items():
        found = np.repeat([one.code or -1 for one in tier], [one.length for one in tier])
        tally[region] = int((found == truth).sum())
        if region == "whole_body":
            tally["left unknown"] = int((found[~taught] == -1).sum())
    return tally


def table_1(name, known):
    codes = [[one.code for clip in known for one in clip.symbols[part].segments] for part in LIMB_PARTS]
    rows = (
        f"{part} {len(own)}/{len(set(own))} (paper {segments}/{clusters})"
        for part, own, (segments, clusters) in zip(LIMB_PARTS, codes, TABLE_1, strict=True)
    )
    ratio = sum(len(set(own)) for own in codes) / sum(map(len, codes))
    return Figure(f"{name}: clusters per segment in {len(known)} clips", ratio, ", ".join(rows))


def growth(motion):
    """Synthetic long takes: one recording over and over, each time at a tempo of its own."""
    tempos = np.random.default_rng(0).uniform(0.8, 1.25, 32)
    clips = [motion.at(np.arange(1, len(motion) - 1, tempo * motion.fps / 30), 30) for tempo in tempos]
    short, long = spliced(clips[:8]), spliced(clips)
    for name, propose in (("stops", stops.propose), ("limbs", method.propose)):
        # A fresh copy each time, so that nothing about the take is remembered.
        times = [
            best_time(lambda take=take, propose=propose: propose(take.cut(0, len(take)), Settings()), 2)
            for take in (short, long)
        ]
        yield Figure(
            f"{name}: time per frame on a long take over that on a short one",
            times[1] / len(long) / (times[0] / len(short)),
            f"{times[0]:.2f} s for {len(short)} frames, {times[1]:.2f} s for {len(long)}",
            at_most=1.5 if name == "stops" else None,
        )
