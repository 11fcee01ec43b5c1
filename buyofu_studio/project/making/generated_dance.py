"""Playing a score from models of its codes, instead of from single occurrences."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.notation import Segment, Status
from buyofu_studio.notation.score import LONGEST_MINUTES, Entry, check_size
from buyofu_studio.progress import Progress, nth_of, silent, within
from buyofu_studio.project.document import Document
from buyofu_studio.project.examples import Occurrence
from buyofu_studio.project.items.scores import choices
from buyofu_studio.project.making.compositions import Composition
from buyofu_studio.synthesis.composing import Step, compose, cutter_for
from buyofu_studio.synthesis.gesture.dancing import Danced, StepModel
from buyofu_studio.synthesis.gesture.model import NOTHING

_MOST_EXAMPLES = 40  # of one code; more would not change its mean


def generate_dance(document: Document, entries: Sequence[Entry], progress: Progress = silent) -> Composition:
    """The score as its codes are usually danced, on the skeleton of the first code's first occurrence.

    Every reviewed occurrence of a code counts, so an entry's pick of a take or an occurrence does not.
    """
    if not entries:
        raise BuyofuError(tr("The score is empty."))
    check_size(entries)
    reviewed = {code: _reviewed(document, code) for code in dict.fromkeys(entry.code for entry in entries)}
    base, cutter = document.take_of(reviewed[entries[0].code][0][0]).motion, cache(cutter_for)

    def danced(tier: int, segment: Segment) -> Danced:
        take, segments = document.take_of(tier), document.tiers[tier]
        try:
            cut = cutter(take.motion, base, mirrored=False)
        except BuyofuError as error:
            raise BuyofuError(tr("{take}: {message}", take=take.name, message=error)) from error
        start = min(max(segment.start, take.motion.first_danced_frame), segment.end - 1)
        before, after = (_code(segments.at(frame)) for frame in (segment.start - 1, segment.end))
        return Danced(cut(start, segment.end), (before, _code(segment), after))

    models = {}
    for index, (code, occurrences) in enumerate(reviewed.items()):
        report = nth_of(within(progress, 0, 0.6), index, len(reviewed))
        models[code] = StepModel(base, [danced(*occurrence) for occurrence in occurrences], report)

    @cache
    def generated(before: int, code: int, after: int) -> Motion:
        progress(0.6)
        return models[code].generated((before, code, after))

    played = [entry for entry in entries for _ in range(entry.repeats)]
    if sum(models[entry.code].seconds / entry.tempo for entry in played) > 60 * LONGEST_MINUTES:
        raise BuyofuError(tr("A composed dance can last at most {limit} minutes.", limit=LONGEST_MINUTES))
    codes = [NOTHING, *(entry.code for entry in played), NOTHING]
    motions = [generated(*codes[n : n + 3]) for n in range(len(played))]
    steps = [
        Step(motion, 0, len(motion), entry.mirrored, entry.tempo, document.codes.name_of(entry.code))
        for motion, entry in zip(motions, played, strict=True)
    ]
    motion, bounds = compose(steps, within(progress, 0.6, 1))
    spans = zip(pairwise(bounds), played, strict=True)
    return Composition(motion, tuple(Segment(*span, entry.code, Status.ACCEPTED) for span, entry in spans))


def _reviewed(document: Document, code: int) -> list[Occurrence]:
    if code not in document.codes:
        raise BuyofuError(tr("The score has a code that is no longer in the project."))
    name = document.codes.name_of(code)
    decided = [(tier, segment) for tier, segment in choices(document, code) if segment.is_decided]
    if not decided:
        raise BuyofuError(tr("“{name}” has no accepted whole-body segment to learn from.", name=name))
    jointed = [found for found in decided if document.take_of(found[0]).motion.rotations is not None]
    if not jointed:
        raise BuyofuError(tr("“{name}” is only in takes of markers; generating needs a skeleton.", name=name))
    return jointed[:: -(-len(jointed) // _MOST_EXAMPLES)]


def _code(segment: Segment | None) -> int:
    return NOTHING if segment is None or segment.shown_code is None else segment.shown_code
