"""How many actions a simulated expert needs to reach the true steps, working from left to right.

One action is any of: draw, split, merge a selection, move a boundary, give a segment a code, name a
machine's code (which names all its segments), accept a selection, reject one, label the rest.
Watching and selecting are free. A boundary within 0.25 s is left alone.

From an empty timeline each step is drawn and given a code. From the proposal, the expert mends each step's
end and code, and accepts what needed no mending once, at the end of the take. With teaching they also
label the rest, first accepting what lies behind them. They do so on opening a later take, and on
meeting a wrong proposal for a step of which they have an example that is not yet taught. They cannot
foresee whether it will help. All that lies ahead of them counts as unreviewed.
"""

from collections import Counter
from dataclasses import replace
from itertools import groupby

from buyofu_studio.demo import performances
from buyofu_studio.notation import WHOLE_BODY, Segment, Status, Tier, edits
from buyofu_studio.segmentation import engine
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.teaching.labelling import label_rest
from tests.benchmarks.harness import Figure, recordings
from tests.benchmarks.labelled_takes import LabelledTake, labelled_takes

TOLERANCE = 0.25


def run():
    yield from compare("demo", [LabelledTake(one.motion, list(one.steps)) for one in performances()], 0.25)
    tangos = [take for take in labelled_takes(recordings() / "steps") if take.truth[0][2].startswith("T-")]
    yield from compare("tangos", tangos, 0.5)
    for form, takes in groupby(
        labelled_takes(recordings() / "kata"), lambda take: take.file.name.split("_")[0]
    ):
        yield from compare(form, list(takes), 0.25)
    for take in (*labelled_takes(recordings() / "cycles"), *labelled_takes(recordings() / "dances")):
        opening = [(0, take.truth[0][0], "_opening")] * (take.truth[0][0] > TOLERANCE * take.motion.fps)
        yield from compare(take.file.name, [replace(take, truth=opening + take.truth)], 0.25)


def compare(name, takes, aim):
    steps = [label for take in takes for _, _, label in take.truth if is_step(label)]
    by_hand = 2 * len(steps)
    for way, teaches in (("from the proposal", False), ("with teaching", True)):
        expert = Expert(teaches)
        for take in takes:
            expert.review(take)
        total, kinds = expert.actions.total(), ", ".join(f"{n} {kind}" for kind, n in expert.actions.items())
        yield Figure(
            f"Actions {way}, {name}: share of an empty timeline's",
            total / by_hand,
            f"{total} ({kinds}) against {by_hand}, for {len(steps)} steps with {len(set(steps))} names",
            at_most=aim if teaches else None,
        )


def is_step(label):
    return not label.startswith("_") and not label.endswith("-0")


class Expert:
    """Codes from 0 up are the expert's names. The machine's own, as yet unnamed, are below 0."""

    def __init__(self, teaches):
        self.teaches, self.actions = teaches, Counter()
        self.codes, self.examples, self.taught = {}, [], set()

    def review(self, take):
        self.motion, self.done, self.unaccepted = take.motion, 0, False
        self.tolerance = TOLERANCE * take.motion.fps
        [proposed] = engine.propose(take.motion, known=self.examples).tiers
        known = engine.match_groups(take.motion, proposed, Settings(), self.examples) if self.examples else {}
        segments = [
            Segment(one.start, one.end, known.get(one.group, -1 - one.group)) for one in proposed.spans
        ]
        self.tier = Tier(len(take.motion), tuple(segments))
        if self.teaches and self.examples:
            self.label_the_rest()
        for index, (_, end, label) in enumerate(take.truth):
            code = self.codes.setdefault(label, len(self.codes)) if is_step(label) else None
            untaught = {example.code for example in self.examples} - self.taught
            if self.teaches and code in untaught and not self.is_right(end, code):
                self.label_the_rest()
            self.settle(end, code, next_end=take.truth[min(index + 1, len(take.truth) - 1)][1])
        self.accept()

    def is_right(self, end, code):
        segment = self.tier.at(self.done)
        return segment.code == code and abs(segment.end - end) <= self.tolerance

    def settle(self, end, code, next_end):
        is_the_machines = (self.tier.at(self.done).code or 0) < 0
        was_right, segment = self.is_right(end, code), self.shaped(end, next_end)
        if code is None:
            self.actions["reject"] += 1
        elif segment.code != code:
            self.give(code, segment.code)
        # Naming a machine's code decides none of its segments.
        self.unaccepted |= was_right or is_the_machines
        self.done = segment.end
        if code is not None:
            self.examples.append(Example(self.motion, segment.start, segment.end, code))

    def shaped(self, end, next_end):
        """The next segment, once at most one action has brought its end near enough to `end`."""
        under = self.tier.overlapping(self.done, end + self.tolerance)
        nearest = min(under, key=lambda segment: abs(segment.end - end))
        inside = [segment for segment in under if segment.end < end]
        if abs(nearest.end - end) <= self.tolerance:
            if nearest is under[0]:
                return nearest
            keeper = max(under[: under.index(nearest) + 1], key=lambda segment: segment.length)
            kind, splice = "merge", edits.merge(self.tier, under[0], nearest, keeper)
        elif len(inside) > 1:
            kind, splice = "draw", edits.draw(self.tier, self.done, end, None)
        elif inside or under[0].end - end < next_end - under[0].end:
            kind, splice = "move", edits.move_boundary(self.tier, under[0].end, end)
        else:
            kind, splice = "split", edits.split(self.tier, end)
        self.actions[kind] += 1
        self.tier = self.tier.spliced(splice)
        return self.tier.at(self.done)

    def give(self, code, present):
        self.actions["code"] += 1
        if present is not None and present < 0:
            renamed = [replace(one, code=code) if one.code == present else one for one in self.tier.segments]
            self.tier = replace(self.tier, segments=tuple(renamed))

    def accept(self):
        self.actions["accept"] += self.unaccepted
        self.unaccepted = False

    def label_the_rest(self):
        self.accept()
        self.actions["label the rest"] += 1
        behind = [replace(one, status=Status.ACCEPTED) for one in self.tier.overlapping(0, self.done)]
        ahead = [replace(one, status=Status.PROPOSED) for one in self.tier.segments[len(behind) :]]
        tier = replace(self.tier, segments=(*behind, *ahead))
        rest = label_rest(self.motion, tier, self.examples, Settings(), WHOLE_BODY)
        self.tier = replace(tier, segments=(*behind, *rest))
        self.taught = {example.code for example in self.examples}
