"""Osaki and Uehara's indexing experiment on real recordings, and how `limbs` and `stops` grow with length.

Each labelled take is indexed in turn, as `segment --method limbs --codebook` does it. Its project holds the
labelled stretches of the other half of that performer's takes, each of one activity and without its ends,
where activities run into each other. They are cut as `segment --method limbs --shared-codes` does, and named.
"""

from collections import Counter

import numpy as np

from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.progress import silent
from buyofu_studio.project.commands import runs
from buyofu_studio.project.commands.labels import with_labels
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.commands.teaching import index_limbs
from buyofu_studio.project.commands.tiers import head_for
from buyofu_studio.project.document import Document, Recording
from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.limbs.paths import LIMB_PARTS
from buyofu_studio.segmentation.limbs.transitions import TransitionGraph
from buyofu_studio.segmentation.settings import Settings
from tests.benchmarks.harness import Figure, best_time, recordings
from tests.benchmarks.labelled_takes import boundary_f1, labelled_takes, spliced

TABLE_1 = [(466, 203), (469, 187), (395, 100), (397, 107), (206, 30), (195, 25), (258, 50), (248, 50)]
TRIM, TOLERANCE = 0.5, 1.0  # seconds
READ = 0.5  # the least confidence of a symbol that was read rather than repaired
REGIONS = (WHOLE_BODY, "upper_body", "lower_body")


def run():
    folder = recordings() / "phrases"
    takes = labelled_takes(folder)
    performers = [path.name.split("_")[0] for path in sorted(folder.glob("*.truth.csv"))]
    for name, as_published in (("as published", True), ("in full", False)):
        yield from experiment(name, takes, performers, Settings(method="limbs", as_published=as_published))
    yield from growth(takes[0].motion)


def experiment(name, takes, performers, settings):
    clips, tally, edges = [clips_of(take, settings) for take in takes], Counter(), []
    halves = [(performer, index % 2) for index, performer in enumerate(performers)]
    projects = {
        half: trained([clip for own, its in zip(clips, halves, strict=True) if its == half for clip in own])
        for half in set(halves)
    }
    for take, (performer, half) in zip(takes, halves, strict=True):
        project = projects[performer, 1 - half]
        found = index_limbs(*with_take(project, take.motion), settings, silent)[0].segments
        activities = {tier_of(project, clip, WHOLE_BODY).segments[0].code for clip in project.takes}
        codes = {project.codes[code].name: code for code in activities}
        truth = np.zeros(len(take.motion), int)
        for start, end, label in take.truth:
            truth[start:end] = codes.get(named(label), 0)
        tally += symbol_counts(found, project, truth) + frame_counts(found, truth)
        cuts, true_cuts = [one.start for one in found[WHOLE_BODY][1:]], [row[0] for row in take.truth[1:]]
        even = np.linspace(0, len(truth), len(cuts) + 2)[1:-1].tolist()
        edges.append([boundary_f1(own, true_cuts, TOLERANCE * take.motion.fps) for own in (cuts, even)])

    def share(part, whole):
        return tally[part] / max(1, tally[whole])

    def figure(title, part, whole, note=""):
        return Figure(f"{name}: {title}", share(part, whole), f"{tally[part]} of {tally[whole]}{note}")

    yield Figure(f"{name}: cuts in the {len(takes)} takes", tally["cuts"], str(tally["cuts"]))
    for when, paper in (("before", "74–80%"), ("after", "87–88%")):
        note = (
            f"; {share(f'taught {when}', 'taught strokes'):.0%} in trained activities; the paper has {paper}"
        )
        yield figure(f"symbols known {when} repair", when, "strokes", note)
    note = f"; always guessing the commonest symbol gets {share('commonest', 'hidden'):.0%}"
    yield figure("hidden symbols that a repair restores", "restored", "hidden", note)
    note = f"; for symbols that were read, {share('read fits', 'read'):.0%}"
    yield figure("repairs that give a symbol of the true activity", "repair fits", "repair", note)
    ours, even = np.mean(edges, axis=0)
    yield Figure(f"{name}: F1 of the movements' edges within {TOLERANCE:g} s", ours, f"even cuts {even:.2f}")
    note = "".join(f"; {region} {share(region, 'taught'):.0%}" for region in REGIONS[1:])
    yield figure("frames of trained activities recognised", WHOLE_BODY, "taught", note)
    note = f"; they are {share('untaught', 'frames'):.0%} of all frames"
    yield figure("frames of other activities left unknown", "left unknown", "untaught", note)
    yield table_1(name, trained([clip for own in clips for clip in own][:24]))


def named(label):
    return f"activity {label}"


def clips_of(take, settings):
    trim = round(TRIM * take.motion.fps)
    clips = [(take.motion.cut(start + trim, end - trim), named(label)) for start, end, label in take.truth]
    return [(motion, label, propose(motion, settings)) for motion, label in clips]


def with_take(document, motion):
    addition = add_take(document, "take", Recording(motion))
    return document.after(addition), addition.takes.added[0].id


def tier_of(document, take, part):
    return document.tiers[head_for(document, take, part).id]


def trained(clips):
    document = Document()
    for motion, label, proposal in clips:
        document, take = with_take(document, motion)
        document = with_labels(document, head_for(document, take, WHOLE_BODY).id, [(0, len(motion), label)])
        document = document.after(runs.adopt(document, runs.matched(document, take, proposal)))
    return document


def symbol_counts(found, project, truth):
    """`truth` is 0 in untrained activities. A repair is also tried on each symbol that was read."""
    tally = Counter()
    for part in LIMB_PARTS:
        tiers, tier = {clip: tier_of(project, clip, part) for clip in project.takes}, found[part]
        graph = TransitionGraph(tiers.values())
        seen = [
            (one.code, tier_of(project, clip, WHOLE_BODY).segments[0].code)
            for clip, own in tiers.items()
            for one in own.segments
        ]
        commonest = Counter(symbol for symbol, _ in seen).most_common(1)[0][0]
        read = [None, *(one.code if one.confidence >= READ else None for one in tier), None]
        tally["cuts"] += len(tier) - 1
        for stroke, before, symbol, after in zip(tier, read, read[1:], read[2:], strict=False):
            activity = truth[(stroke.start + stroke.end) // 2]
            counts = {"strokes": 1, "before": int(symbol is not None), "after": int(stroke.code is not None)}
            tally.update(counts)
            if activity:
                tally.update({f"taught {key}": value for key, value in counts.items()})
            if stroke.code is not None:
                kind = "repair" if symbol is None else "read"
                tally.update({kind: 1, f"{kind} fits": int((stroke.code, activity) in seen)})
            if symbol is not None and (way := graph.between(before, after)):
                tally.update(hidden=1, restored=int(way[0] == symbol), commonest=int(commonest == symbol))
    return tally


def frame_counts(found, truth):
    taught = truth > 0
    tally = Counter(frames=len(truth), taught=int(taught.sum()), untaught=int((~taught).sum()))
    for region in found.keys() & REGIONS:
        codes = np.repeat([one.code or 0 for one in found[region]], [one.length for one in found[region]])
        tally[region] = int((codes == truth)[taught].sum())
        if region == WHOLE_BODY:
            tally["left unknown"] = int((codes == 0)[~taught].sum())
    return tally


def table_1(name, project):
    codes = [
        [one.code for clip in project.takes for one in tier_of(project, clip, part).segments]
        for part in LIMB_PARTS
    ]
    rows = (
        f"{part} {len(own)}/{len(set(own))} (paper {segments}/{clusters})"
        for part, own, (segments, clusters) in zip(LIMB_PARTS, codes, TABLE_1, strict=True)
    )
    ratio = sum(len(set(own)) for own in codes) / sum(map(len, codes))
    return Figure(f"{name}: clusters per segment in {len(project.takes)} clips", ratio, ", ".join(rows))


def growth(motion):
    """Synthetic long takes: one recording over and over, each time at a tempo of its own."""
    tempos = np.random.default_rng(0).uniform(0.8, 1.25, 32)
    clips = [motion.at(np.arange(1, len(motion) - 1, tempo * motion.fps / 30), 30) for tempo in tempos]
    short, long = spliced(clips[:8]), spliced(clips)
    for name in ("stops", "limbs"):
        # A fresh copy each time, so that nothing about the take is remembered.
        times = [
            best_time(lambda take=take, name=name: propose(take.cut(0, len(take)), Settings(method=name)), 2)
            for take in (short, long)
        ]
        yield Figure(
            f"{name}: time per frame on a long take over that on a short one",
            times[1] / len(long) / (times[0] / len(short)),
            f"{times[0]:.2f} s for {len(short)} frames, {times[1]:.2f} s for {len(long)}",
            at_most=1.5 if name == "stops" else None,
        )
