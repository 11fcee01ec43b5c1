"""Where the expert's reviewed steps pin two performances to each other."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from buyofu_studio.numerics.arrays import Ints
from buyofu_studio.numerics.time_warping.dtw_with_jumps import ALONE
from buyofu_studio.synthesis.style.mix import CodedStep, Steps, Stop

_Twins = Iterator[tuple[CodedStep, CodedStep]]


@dataclass(frozen=True)
class _Run:
    """One dancer's frames of a run, with the reviewed steps whose middles lie in them."""

    start: int
    end: int
    steps: list[CodedStep]

    @classmethod
    def of(cls, start: int, end: int, steps: Sequence[CodedStep]) -> "_Run":
        return cls(start, end, [step for step in steps if start <= (step[0] + step[1]) // 2 < end])

    @property
    def may_hide_a_step(self) -> bool:
        """Some unreviewed stretch is as long as the shortest of the reviewed steps."""
        starts, ends, _ = zip(*self.steps, strict=True)
        gaps = (start - end for end, start in zip((self.start, *ends), (*starts, self.end), strict=True))
        return bool(max(gaps) >= min(end - start for start, end, _ in self.steps))


def landmarks(runs: Ints, steps: Steps) -> list[Stop]:
    """The edges of the steps that have one code in both takes, in the leader and in the cut take."""
    found, done = [], 0
    for start, end, first, last in runs.tolist():
        own, theirs = _Run.of(start, end, steps[0]), _Run.of(first, last, steps[1])
        if own.steps and theirs.steps:
            # Of a dance that repeats, the order of a few steps does not say which turn they are in.
            twins = _by_time if own.may_hide_a_step or theirs.may_hide_a_step else _by_order
            found += [
                (one[edge], other[edge] - first + done)
                for one, other in twins(own, theirs)
                for edge in range(2)
            ]
        done += end - start if first == ALONE else last - first
    return found


def _by_order(own: _Run, theirs: _Run) -> _Twins:
    own_codes, their_codes = ([code for *_, code in run.steps] for run in (own, theirs))
    matcher = SequenceMatcher(None, own_codes, their_codes, autojunk=False)
    for at_own, at_theirs, count in matcher.get_matching_blocks():
        yield from zip(own.steps[at_own : at_own + count], theirs.steps[at_theirs:], strict=False)


def _by_time(own: _Run, theirs: _Run) -> _Twins:
    """A step's twin is under way when its middle is due, at an even pace from the last twins to the end."""
    here, there = own.start, theirs.start
    for step in own.steps:
        start, end, code = step
        due = there + ((start + end) / 2 - here) * (theirs.end - there) / (own.end - here)
        for other in theirs.steps:
            if other[2] == code and other[0] <= due < other[1]:
                yield step, other
                here, there = end, other[1]
                break
