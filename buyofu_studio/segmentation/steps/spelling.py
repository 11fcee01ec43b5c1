"""A take's steps with their codes and cycles, and choosing between two lengths of step by these."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from buyofu_studio.notation.cycles import Cycle
from buyofu_studio.progress import Progress
from buyofu_studio.segmentation.cutting import repeats_of
from buyofu_studio.segmentation.cycles import find_cycles
from buyofu_studio.segmentation.grouping import Repeats
from buyofu_studio.segmentation.steps.search import Steps
from buyofu_studio.segmentation.study import Study

_HELD = 0.3  # a step is a held figure if its moments differ by less than this share of the usual
_LONGEST_HALF = 1.4  # seconds
_MORE_TO_LEARN = 1.2
_CYCLIC, _FEWEST_TURNS = 0.7, 3


@dataclass(frozen=True, eq=False)
class Spelling:
    study: Study
    steps: Steps
    repeats: Repeats
    cycles: tuple[Cycle, ...]

    @property
    def may_be_halves(self) -> bool:
        """Whether the steps are short, and come so often that pairs of them could make a cycle."""
        return bool(
            np.bincount(self.repeats.groups).max() >= _FEWEST_TURNS and self.study.scale < _LONGEST_HALF
        )

    @property
    def codes(self) -> int:
        """How many come again."""
        return int((np.bincount(self.repeats.groups) > 1).sum())

    @property
    def to_learn(self) -> float:
        """The samples that one occurrence of every code would last."""
        groups = self.repeats.groups
        return float((np.bincount(groups, np.diff(self.steps.edges)) / np.bincount(groups)).sum())


def spelling_of(study: Study, steps: Steps, progress: Progress) -> Spelling:
    repeats = repeats_of(study.trace, study.frames(steps.edges), study.settings, progress)
    if not (study.settings.scale or study.settings.count):
        steps, repeats = _with_whole_holds(study, steps, repeats)
    return Spelling(
        study, steps, repeats, find_cycles(study.trace, study.frames(steps.edges), repeats.groups)
    )


def pairs_are_steps(short: Spelling, long: Spelling) -> bool:
    """Whether the short steps only ever come as the long ones, so that these are fewer and no more to learn.

    Only a fixed cycle can show that: in a freer dance, two steps may have come together by chance.
    """
    turns = [turn for cycle in long.cycles if len(cycle.turns) >= _FEWEST_TURNS for turn in cycle.turns]
    is_cyclic = sum(end - start for start, end in turns) >= _CYCLIC * len(long.study.motion)
    return is_cyclic and long.codes < short.codes and long.to_learn <= _MORE_TO_LEARN * short.to_learn


def _with_whole_holds(study: Study, steps: Steps, repeats: Repeats) -> tuple[Steps, Repeats]:
    """A figure that is held, or only quivers, is one step however long it lasts."""
    trace, groups = study.trace, repeats.groups
    stretches = (trace.stretch(*span) for span in pairwise(study.frames(steps.edges)))
    spreads = np.array([1 - (rows.mean(axis=0) ** 2).sum() for rows in stretches])
    held = spreads < _HELD * trace.usual_cost(trace.mean[None])
    kept = np.append(True, ~(held[1:] & held[:-1] & (groups[1:] == groups[:-1])))
    return (
        Steps(steps.edges[np.append(kept, True)], steps.closures[np.append(kept, True)]),
        Repeats(groups[kept], repeats.silhouettes[kept]),
    )
