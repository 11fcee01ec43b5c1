"""How much Label the rest names from a reviewed take or a take's beginning, and what it misnames."""

from itertools import groupby, permutations

import numpy as np

from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.notation import WHOLE_BODY, Tier
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.teaching.labelling import label_rest
from tests.benchmarks.bench_teaching import is_step
from tests.benchmarks.harness import Figure, recordings
from tests.benchmarks.labelled_takes import LabelledTake, labelled_takes, overlap, reliability


def run():
    data, trials = recordings(), []
    kata = labelled_takes(data / "kata")
    forms = [list(own) for _, own in groupby(kata, lambda take: take.file.name.split("_")[0])]
    tangos = [take for take in labelled_takes(data / "steps") if "tango" in take.file.name]

    def measured(name, cases, aim):
        own = [Trial(*case) for case in cases]
        trials.extend(own)
        shares = [trial.named_right for trial in own]
        detail = f"{len(own)} trials, from {min(shares):.2f} to {max(shares):.2f}"
        return Figure(f"{name}: frames of taught steps named right", np.mean(shares), detail, at_least=aim)

    pairs = [(a, a.truth, b, b.truth) for form in forms for a, b in permutations(form, 2)]
    yield measured("kata, another performer", pairs, 0.90)
    yield measured("kata, from the first third", [(t, t.truth[:6], t, t.truth[6:]) for t in kata], 0.85)
    pairs = [(a, [s for s in a.truth if is_step(s[2])], b, b.truth) for a, b in permutations(tangos)]
    yield measured("the other tango", pairs, 0.80)
    yield Figure("the other tango: untaught frames misnamed", np.mean([t.misnamed for t in trials[-2:]]))
    strangers = [read_motion(file) for file in sorted((data / "dances").glob("*.bvh.gz"))]
    strangers = [LabelledTake(motion, [(0, len(motion), "_")]) for motion in strangers]
    named = [Trial(f[0], f[0].truth, other, other.truth).misnamed for f in forms for other in strangers]
    yield Figure(
        "other dances: frames left unnamed", 1 - np.mean(named), f"{len(named)} trials", at_least=0.9
    )
    yield from reliability(
        "recognised steps", *zip(*(one for t in trials for one in t.verdicts), strict=True)
    )


class Trial:
    def __init__(self, teacher, examples, pupil, truth):
        names = sorted({name for _, _, name in examples})
        taught = [Example(teacher.motion, start, end, names.index(name)) for start, end, name in examples]
        found = label_rest(pupil.motion, Tier(len(pupil.motion)), taught, Settings(), WHOLE_BODY)
        given, wanted = np.full((2, len(pupil.motion)), -2)
        for segment in found:
            given[segment.start : segment.end] = -1 if segment.code is None else segment.code
        for start, end, name in truth:
            wanted[start:end] = names.index(name) if name in names else -1
        self.named_right = (given == wanted)[wanted >= 0].sum() / max((wanted >= 0).sum(), 1)
        self.misnamed = (given >= 0)[wanted == -1].sum() / max((wanted == -1).sum(), 1)
        self.verdicts = [
            (
                one.confidence,
                any(overlap(s, (one.start, one.end)) >= 0.7 and s[2] == names[one.code] for s in truth),
            )
            for one in found
            if one.code is not None and wanted[(one.start + one.end) // 2] != -2
        ]
