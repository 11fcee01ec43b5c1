"""Merging what tools keep. An item is taken whole, so its kind need not be known here."""

import json
from collections import defaultdict
from collections.abc import Mapping
from itertools import count

from buyofu_studio.i18n import tr, translatable
from buyofu_studio.project.document import Document, Item, Take, next_id
from buyofu_studio.project.exchange.merging.codes import MergedCodes
from buyofu_studio.project.exchange.merging.disagreements import Choice, Disagreement
from buyofu_studio.project.exchange.merging.fields import Merging
from buyofu_studio.project.exchange.merging.pairs import Pair
from buyofu_studio.project.items import BY_HAND, is_found
from buyofu_studio.project.items.scores import renumbered, saved_score
from buyofu_studio.project.storage.history import item_field

_TITLES = {
    "pulse": translatable("Tempo"),
    "media": translatable("Music or video"),
    "cycles": translatable("Cycle"),
    "score": translatable("Score"),
    "blend": translatable("Blend"),
    "hand_shapes": translatable("Hand shapes"),
}
_SHOWN = 300  # characters


class ItemMerging:
    def __init__(self, merging: Merging, codes: MergedCodes, their_takes: Mapping[int, int]) -> None:
        """`their_takes` gives the merged id of each of their takes."""
        self._merging, self._codes, self._their_takes = merging, codes, their_takes
        self._mine, self._theirs = _by_take(codes.mine.document), _by_take(codes.theirs.document)
        self._ids = count(next_id(codes.mine.document.items))
        self.merged: dict[int, Item] = {}

    def has_work(self, take: Pair[Take]) -> bool:
        """Of a take that only one side has."""
        items = (self._mine if take.mine else self._theirs)[take.either.id].values()
        had = self._merging.ancestor.had
        return not all(is_found(item) or had(take.uids, item_field(item.kind), item.data) for item in items)

    def merge(self, take: Pair[Take] | None) -> None:
        """The items of a take, or those of the project itself."""
        mine, theirs = self._mine[None], self._theirs[None]
        if take:
            mine, theirs = (
                items[side.id] if side else {}
                for items, side in ((self._mine, take.mine), (self._theirs, take.theirs))
            )
        for kind in {**mine, **theirs}:
            own, other = mine.get(kind), theirs.get(kind)
            ours = renumbered(own, self._codes.mine.codes, {}) if own else None
            others = renumbered(other, self._codes.theirs.codes, self._their_takes) if other else None
            if take and not (take.mine and take.theirs):
                data = ours or others
            else:
                data = (
                    others
                    if ours != others and self._choice(take, kind, own, other) == Choice.THEIRS
                    else ours
                )
            if data is not None:
                item = Item(own.id if own else next(self._ids), kind, take.id if take else None, data)
                self.merged[item.id] = item

    def _choice(self, take: Pair[Take] | None, kind: str, own: Item | None, other: Item | None) -> Choice:
        uids, values = take.uids if take else {""}, [item.data if item else None for item in (own, other)]
        if choice := self._merging.changer(uids, item_field(kind), *values):
            return choice
        if other and is_found(other):
            return Choice.MINE
        if own and is_found(own):
            return Choice.THEIRS
        title = tr(_TITLES[kind]) if kind in _TITLES else kind
        subject, key = f"{take.either.stem} · {title}" if take else title, (take and take.either.uid, kind)
        told = _told(own, self._codes.mine.document), _told(other, self._codes.theirs.document)
        default = Choice.MINE if own else Choice.THEIRS
        return self._merging.referee.settle(Disagreement(key, subject, *told, default))


def _by_take(document: Document) -> defaultdict[int | None, dict[str, Item]]:
    found: defaultdict[int | None, dict[str, Item]] = defaultdict(dict)
    for item in document.items.values():
        found[item.take].setdefault(item.kind, item)
    return found


def _told(item: Item | None, document: Document) -> str:
    if item is None:
        return tr("Removed")
    if item.kind == "score":
        return " ".join(document.codes.name_of(entry.code) for entry in saved_score(document))[:_SHOWN]
    value = json.loads(item.data)
    parts = (
        (f"{k}: {v}" for k, v in value.items() if k not in BY_HAND)
        if isinstance(value, dict)
        else [str(value)]
    )
    return "\n".join(parts)[:_SHOWN]
