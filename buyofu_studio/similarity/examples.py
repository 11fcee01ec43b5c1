"""Choosing among the occurrences of codes, and making them ready to be compared."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from buyofu_studio.motion import Motion
from buyofu_studio.motion.example import Example
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress, nth_of
from buyofu_studio.similarity.passages import Passage, passage_of
from buyofu_studio.similarity.traces import can_compare, has_part, trace_of


def comparable(motion: Motion, examples: Sequence[Example], part: str, progress: Progress) -> list[Example]:
    """The examples that have frames, from takes that can be compared with `motion`."""
    takes = list(dict.fromkeys([motion, *(example.motion for example in examples)]))
    trace_of(motion, part, progress=nth_of(progress, 0, len(takes)))
    usable = {
        take
        for n, take in enumerate(takes)
        if can_compare(motion, take, part, False, nth_of(progress, n, len(takes)))
    }
    return [one for one in examples if one.motion in usable and one.start < min(one.end, len(one.motion))]


def representatives(examples: Sequence[Example], each: int, in_all: int | None = None) -> list[Example]:
    """An even spread of up to `each` examples of every code; fewer, down to one, to stay within `in_all`."""
    by_code = defaultdict(list)
    for example in examples:
        by_code[example.code].append(example)
    while in_all and each > 1 and sum(min(each, len(own)) for own in by_code.values()) > in_all:
        each -= 1
    return [own[index] for own in by_code.values() for index in spread_indices(len(own), each)]


def passages_of(examples: Sequence[Example], part: str, mirrored: bool = False) -> list[Passage]:
    return [passage_of(trace_of(one.motion, part, mirrored), one.start, one.end) for one in examples]


def of_the_usual_figure(examples: Sequence[Example], part: str, progress: Progress) -> list[Example]:
    """The largest set of the examples that can be compared with each other."""
    takes = [take for take in dict.fromkeys(example.motion for example in examples) if has_part(take, part)]
    widths = {
        take: trace_of(take, part, progress=nth_of(progress, n, len(takes))).rows.shape[1]
        for n, take in enumerate(takes)
    }
    usual = Counter(widths[example.motion] for example in examples if example.motion in widths).most_common(1)
    return [example for example in examples if usual and widths.get(example.motion) == usual[0][0]]
