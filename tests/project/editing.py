"""Seeded random edits of every kind, shared by the property test and the process that gets killed."""

import random
import sys
from pathlib import Path

from buyofu_studio.errors import BuyofuError
from buyofu_studio.notation import edits
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.project.commands import codes, runs, takes, tiers
from buyofu_studio.project.document import Change, Recording
from buyofu_studio.project.items import tempo
from buyofu_studio.project.project import Project
from buyofu_studio.segmentation.proposal import Proposal, ProposedTier, Span
from buyofu_studio.segmentation.settings import Settings

NAMES = ("送り足", "A", "B", "=1+1", "<b>", "../x", "'; DROP TABLE code; --")


def random_change(document, chance):
    """A change that some action of the window could make; an empty one where that action would refuse."""
    tier_id = chance.choice(list(document.tiers))
    tier, take = document.tiers[tier_id], document.take_of(tier_id)
    frame, other = (chance.randrange(tier.frame_count + 1) for _ in range(2))
    name = chance.choice(NAMES)
    choices = [
        lambda: edits.split(tier, frame),
        lambda: codes.draw_segment(document, tier_id, *sorted((frame, other))),
        lambda: _random_run(document, take, chance),
        lambda: tiers.add_tier(document, take.id, chance.choice(["whole_body", "left_arm"]), name),
        lambda: tiers.remove_tier(document, tier_id),
        lambda: tempo.set_pulse(document, take.id, chance.choice([None, Pulse(60 + frame)])),
        lambda: codes.code_stretches(document, [(take.id, *sorted((frame, other)))], "left_leg", None),
        lambda: takes.rename_take(document, take.id, name),
        lambda: (
            takes.remove_take(document, take.id)
            if len(document.takes) > 1
            else takes.add_take(document, name, Recording(take.motion, f"{chance.random()}"))
        ),
    ]
    if tier.segments:
        one, two = sorted(chance.choices(tier.segments, k=2), key=lambda segment: segment.start)
        some = tier.overlapping(one.start, two.end)
        choices += [
            lambda: chance.choice([edits.accept, edits.reject, edits.reopen])(some),
            lambda: edits.merge(tier, one, two, chance.choice(some)),
            lambda: edits.move_boundary(tier, chance.choice([one.start, one.end]), frame),
            lambda: codes.move_out(document, [(tier_id, one)]),
            lambda: edits.annotate(one, name),
            lambda: codes.give_code(document, tier_id, some, name),
        ]
    if document.codes:
        code, into = chance.choices(list(document.codes), k=2)
        choices += [
            lambda: codes.rename_code(document, code, name),
            lambda: codes.annotate_code(document, code, name),
            lambda: codes.recolour_code(document, code, "#123456"),
            lambda: codes.merge_codes(document, [code], into),
            lambda: chance.choice([codes.accept_codes, codes.delete_codes])(document, [code]),
        ]
    try:
        made = chance.choice(choices)()
    except BuyofuError:
        return Change("")
    return made if isinstance(made, Change) else Change("Edit", {tier_id: made})


def _random_run(document, take, chance):
    edges = [0, *sorted(chance.sample(range(1, len(take.motion)), 5)), len(take.motion)]
    spans = tuple(Span(*edges[n : n + 2], chance.randrange(3), chance.random()) for n in range(6))
    matches = {0: chance.choice(list(document.codes))} if document.codes else {}
    proposal = Proposal(Settings(scale=0.5), (ProposedTier(spans),))
    return runs.adopt(document, runs.Analysis(take.id, proposal, (matches,)))


def edit_for_ever(path, seed, report):
    project, chance = Project.open(Path(path)), random.Random(seed)
    assert project.store.refusal is None
    while True:
        project.apply(random_change(project.document, chance))
        report()


if __name__ == "__main__":
    edit_for_ever(sys.argv[1], int(sys.argv[2]), lambda: print(".", end="", flush=True))
