"""Giving segments fewer or more codes, without cutting again."""

from collections.abc import Sequence

from buyofu_studio.motion.example import Example
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.segmentation.grouping import group_repeats
from buyofu_studio.segmentation.matching import match_members
from buyofu_studio.similarity.examples import passages_of


def regrouped(
    steps: Sequence[Example], known: Sequence[Example], part: str, variety: int, progress: Progress = silent
) -> tuple[list[int], dict[int, int]]:
    """The group of each of one take's `steps`, and the `known` code of the groups that have one."""
    groups = group_repeats(passages_of(steps, part), variety, within(progress, 0, 0.5)).groups.tolist()
    members = [
        Example(step.motion, step.start, step.end, group) for step, group in zip(steps, groups, strict=True)
    ]
    return groups, match_members(members, known, part, variety, within(progress, 0.5, 1))
