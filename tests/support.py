"""Small motions and documents for the tests of the project, the commands and the window."""

from functools import cache

from buyofu_studio.demo import performances
from buyofu_studio.notation import Segment, Splice, edits
from buyofu_studio.project.commands.codes import give_code
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.document import Change, Document, Recording, Swap


@cache
def dancers():
    return performances()


def short_motion(frames=120):
    return dancers()[0].motion.cut(0, frames)


def proposal_change(document, tier, letters="ABAC"):
    """Equal proposed segments over the whole tier, coded as `letters` spells."""
    fresh = document.codes.fresh_codes()
    codes = {letter: next(fresh) for letter in dict.fromkeys(letters)}
    length = document.tiers[tier].frame_count // len(letters)
    segments = tuple(
        Segment(n * length, (n + 1) * length, codes[letter].id, confidence=0.9 - 0.1 * (n % 5))
        for n, letter in enumerate(letters)
    )
    return Change("Segment", {tier: Splice((), segments)}, Swap((), tuple(codes.values())))


def document_with(letters="ABAC", motion=None, name="dance.bvh"):
    document = Document()
    document = document.after(add_take(document, name, Recording(motion or short_motion())))
    return document.after(proposal_change(document, 1, letters))


def contents(document):
    """Everything that a person can change, in a form that compares by value."""
    return (
        [(take.id, take.name, take.recording.key) for take in document.takes.values()],
        dict(document.heads),
        dict(document.tiers),
        dict(document.codes),
        dict(document.tallies),
        dict(document.items),
    )


def spelled(document, tier=1):
    return [document.codes.name_of(segment.shown_code) for segment in document.tiers[tier].segments]


def demo_document(*counts):
    """Both dancers, each with as many of its true steps as `counts` says, named and proposed."""
    document = Document()
    for tier, dancer in enumerate(dancers(), 1):
        document = document.after(add_take(document, dancer.name, Recording(dancer.motion)))
        for start, end, name in dancer.steps[: (*counts, 0)[tier - 1]]:
            document = document.after(Change("", {tier: Splice((), (Segment(start, end, None),))}))
            document = document.after(give_code(document, tier, document.tiers[tier].segments[-1:], name))
        document = document.after(Change("", {tier: edits.reopen(document.tiers[tier].segments)}))
    return document
