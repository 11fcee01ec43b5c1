"""Blends and averages of a project's takes, matched by the codes that people have given them."""

from collections.abc import Sequence

from buyofu_studio.motion import Motion
from buyofu_studio.progress import Progress, within
from buyofu_studio.project.commands.blend_steps import reviewed_steps
from buyofu_studio.project.commands.derived_takes import Annotations, inherited
from buyofu_studio.project.document import Document
from buyofu_studio.project.items.blends import BlendSetup, Side
from buyofu_studio.synthesis.style.averaging import average
from buyofu_studio.synthesis.style.pairing import Pair, pair_up


def found_pair(document: Document, setup: BlendSetup, progress: Progress) -> Pair:
    """With the stops as they are found."""
    a, b = setup.sides
    steps = reviewed_steps(document, a), reviewed_steps(document, b)
    return pair_up(a.motion_in(document), b.motion_in(document), setup.method, progress, steps=steps)


def corrected(found: Pair, setup: BlendSetup, progress: Progress) -> Pair:
    return found if setup.stops is None else found.realigned(found.located(setup.stops), progress)


def pair_of(document: Document, setup: BlendSetup, progress: Progress) -> Pair:
    return corrected(found_pair(document, setup, within(progress, 0, 0.7)), setup, within(progress, 0.7, 1))


def average_of(
    document: Document, takes: Sequence[int], progress: Progress
) -> tuple[Motion, list[Annotations]]:
    """It has the first take's steps and annotations."""
    chosen = [document.takes[take] for take in takes]
    performances = [(take.name, take.motion, reviewed_steps(document, Side.of(take))) for take in chosen]
    mean, retime = average(performances, progress)
    return mean, inherited(document, takes[0], range(len(chosen[0].motion)), len(mean), retime)
