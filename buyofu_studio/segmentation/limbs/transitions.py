"""Which symbol follows which, and what that says about an unknown one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from buyofu_studio.notation import Segment, Tier

_REPAIRED = 0.4  # the most confidence in a repair: less than in any symbol that was read


class TransitionGraph:
    def __init__(self, tiers: Iterable[Tier]) -> None:
        self._following: dict[int, Counter[int]] = defaultdict(Counter)
        for tier in tiers:
            for earlier, later in pairwise(tier.segments):
                first, second = earlier.shown_code, later.shown_code
                if first is not None and second is not None and earlier.end == later.start:
                    self._following[first][second] += 1

    def between(self, before: int | None, after: int | None) -> tuple[int, float] | None:
        """The likeliest symbol on a way from `before` to `after`, and its share of all such ways."""
        if before is None or after is None:
            return None
        ways = {
            middle: count * onward[after] / onward.total()
            for middle, count in self._following.get(before, Counter()).items()
            if after in (onward := self._following.get(middle, Counter()))
        }
        if not ways:
            return None
        likeliest = max(ways, key=ways.__getitem__)
        return likeliest, ways[likeliest] / sum(ways.values())

    def repaired(self, segments: Sequence[Segment]) -> tuple[Segment, ...]:
        """`segments`, with each unknown filled in whose two neighbours the graph connects."""
        mended = list(segments)
        for index in range(1, len(segments) - 1):
            before, segment, after = segments[index - 1 : index + 2]
            if segment.code is None and (way := self.between(before.code, after.code)):
                mended[index] = replace(segment, code=way[0], confidence=round(_REPAIRED * way[1], 3))
        return tuple(mended)
