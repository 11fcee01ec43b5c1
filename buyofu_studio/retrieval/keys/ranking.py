"""Scoring a library's keys against a query."""

from collections.abc import Sequence

import numpy as np

from buyofu_studio.numerics.arrays import Floats, unit


class Ranker:
    """Prepared once for a library's `(clips, dimensions)` keys of one method."""

    def __init__(self, method: str, keys: Floats) -> None:
        self._method, self._keys = method, unit(keys)

    def scores(
        self, query: Floats, *, part: str = "whole_body", right: Sequence[int] = (), wrong: Sequence[int] = ()
    ) -> Floats:
        """From 0 to 1 for each clip. `right` and `wrong` are rows that the user has marked."""
        return self.scores_of(self._keys, query, part=part, right=right, wrong=wrong)

    def scores_of(
        self,
        other_keys: Floats,
        query: Floats,
        *,
        part: str = "whole_body",
        right: Sequence[int] = (),
        wrong: Sequence[int] = (),
    ) -> Floats:
        """The same for keys outside the library, such as windows. Marks are still rows of the library."""
        examples = np.vstack([unit(query), self._keys[list(right)]])
        scores: Floats = np.abs(unit(other_keys) @ examples.T).max(axis=1).clip(0, 1)
        return scores
