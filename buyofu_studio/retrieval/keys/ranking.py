"""Scoring a library's keys against a query."""

from collections.abc import Sequence

import numpy as np

from buyofu_studio.numerics.arrays import Floats, unit
from buyofu_studio.numerics.embedding.graph_diffusion import NeighbourSpace
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.retrieval.keys.layout import columns_of

_MOST_ANCHORS = 768
_SHORTLIST = 4096
_USUAL_LIKENESS = 0.75  # the cosine between the `auto` keys of unrelated clips


class Ranker:
    """Prepared once for a library's `(clips, dimensions)` keys of one method."""

    def __init__(self, method: str, keys: Floats) -> None:
        self._method, self._keys = method, np.asarray(keys, np.float32)
        self._views: dict[str, _AutoView | _SomView] = {}

    def scores(
        self, query: Floats, *, part: str = "whole_body", right: Sequence[int] = (), wrong: Sequence[int] = ()
    ) -> Floats:
        """From 0 to 1 for each clip, by its likeness to the nearest of one or several query keys.

        `right` and `wrong` are rows that the user has marked. The `som` method has no parts.
        """
        if not len(self._keys):
            return np.zeros(0, np.float32)
        view = self._view(part)
        scores = _judged(view, view.library, query, right, wrong)
        scores[list(right)], scores[list(wrong)] = 1, 0
        return scores

    def scores_of(
        self,
        other_keys: Floats,
        query: Floats,
        *,
        part: str = "whole_body",
        right: Sequence[int] = (),
        wrong: Sequence[int] = (),
    ) -> Floats:
        """The same for keys outside the library, such as windows. Marks are still rows of the library.

        Of very many keys only the few thousand likeliest are scored, and the others get 0.
        """
        scores = np.zeros(len(other_keys), np.float32)
        if len(other_keys) and len(self._keys):
            view, rows = self._view(part), np.arange(len(other_keys))
            if len(rows) > _SHORTLIST:
                examples = np.vstack([query, self._keys[list(right)]], dtype=np.float32)
                rough = view.likeness(unit(view.plain(examples)), unit(view.plain(other_keys)))
                rows = np.argpartition(rough.max(axis=0), -_SHORTLIST)[-_SHORTLIST:]
            scores[rows] = _judged(view, view.place(other_keys[rows]), query, right, wrong)
        return scores

    def _view(self, part: str) -> "_AutoView | _SomView":
        if part not in self._views:
            self._views[part] = _SomView(self._keys) if self._method == "som" else _AutoView(self._keys, part)
        return self._views[part]


class _AutoView:
    """One part's columns of the keys, in a space adapted to the library."""

    def __init__(self, keys: Floats, part: str) -> None:
        self._columns = columns_of(part)
        anchors = self.plain(keys[spread_indices(len(keys), _MOST_ANCHORS)])
        self._space = NeighbourSpace(anchors, _USUAL_LIKENESS)
        self.library = self.place(keys)

    def plain(self, keys: Floats) -> Floats:
        return keys.take(self._columns, axis=1)

    def place(self, keys: Floats) -> Floats:
        return self._space.place(self.plain(keys))

    def likeness(self, examples: Floats, placed: Floats) -> Floats:
        return self._space.likeness(examples, placed)


class _SomView:
    """The paper's comparison, which owes nothing to the rest of the library."""

    def __init__(self, keys: Floats) -> None:
        self.library = self.place(keys)

    def plain(self, keys: Floats) -> Floats:
        return keys

    def place(self, keys: Floats) -> Floats:
        return unit(keys)

    def likeness(self, examples: Floats, placed: Floats) -> Floats:
        return np.abs(examples @ placed.T)


def _judged(
    view: _AutoView | _SomView, placed: Floats, query: Floats, right: Sequence[int], wrong: Sequence[int]
) -> Floats:
    """Right marks are further examples. A key that is nearer a wrong mark than any example is put down."""
    examples = np.vstack([view.place(np.atleast_2d(query).astype(np.float32)), view.library[list(right)]])
    scores: Floats = np.minimum(view.likeness(examples, placed).max(axis=0), 1)
    if len(wrong):
        against = np.minimum(view.likeness(view.library[list(wrong)], placed).max(axis=0), 1)
        scores *= np.minimum((1 - against + 1e-6) / (1 - scores + 1e-6), 1)
    return scores
