"""Merging the fields of a take, a tier or a code, one by one."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from buyofu_studio.i18n import tr, translatable
from buyofu_studio.notation.catalogue import field_title
from buyofu_studio.notation.codes import joined
from buyofu_studio.project.exchange.merging.ancestor import Ancestor, Uids
from buyofu_studio.project.exchange.merging.disagreements import Choice, Disagreement, Referee
from buyofu_studio.project.exchange.merging.pairs import Pair, Record
from buyofu_studio.project.storage.history import CATALOGUE, fields_of

_TITLES = {
    "name": translatable("Name"),
    "colour": translatable("Colour"),
    "note": translatable("Note"),
    "reading": translatable("Pronunciation"),
    "description": translatable("Description"),
    "group": translatable("Group"),
    "recording": translatable("Rate, units, up axis or body map"),
    "kind": translatable("Kind of tier"),
    "part": translatable("Part of the body"),
    "is_derived": translatable("Made in the studio"),
}
_JOINED_BY = {"note": "\n", "description": "\n", CATALOGUE + "notes": "\n", "reading": " / ", "group": " / "}


@dataclass(frozen=True)
class Merging:
    ancestor: Ancestor
    referee: Referee

    def changer(self, uids: Uids, name: str, mine: object, theirs: object) -> Choice | None:
        """Whose value stands, if only one of us changed it."""
        if mine == theirs or self.ancestor.had(uids, name, theirs):
            return Choice.MINE
        if self.ancestor.had(uids, name, mine):
            return Choice.THEIRS
        if not (mine and theirs) and not self.ancestor.knows(uids) and self.ancestor.had(uids, name, None):
            return Choice.MINE if mine else Choice.THEIRS
        return None

    def fields(self, pair: Pair[Record], subject: str, unasked: Collection[str] = ()) -> dict[str, Any]:
        """The merged fields. Mine stand in those that are `unasked`, if we both changed them."""
        mine, theirs = (fields_of(side or pair.either) for side in (pair.mine, pair.theirs))
        merged = {}
        for name in {**mine, **theirs}:
            values = mine.get(name), theirs.get(name)
            choice = self.changer(pair.uids, name, *values) or (Choice.MINE if name in unasked else None)
            between = _JOINED_BY.get(name, " / " if name.startswith(CATALOGUE) else "")
            if choice is None:
                title = tr(_TITLES[name]) if name in _TITLES else field_title(name.removeprefix(CATALOGUE))
                default = Choice.BOTH if between else Choice.MINE
                ours, other = (_shown(value) for value in values)
                key = pair.either.uid, name
                choice = self.referee.settle(Disagreement(key, f"{subject} · {title}", ours, other, default))
            both = joined((str(value or "") for value in values), between)
            merged[name] = both if choice == Choice.BOTH else values[choice == Choice.THEIRS]
        return merged

    def is_changed(self, pair: Pair[Record], but: Collection[str] = ()) -> bool:
        """Of a record that only one side has."""
        fields = fields_of(pair.either).items()
        return not all(self.ancestor.had(pair.uids, name, value) for name, value in fields if name not in but)

    def stays(self, pair: Pair[Record], subject: str, has_work: Callable[[], bool], gone: str = "") -> bool:
        """What one of us removed goes, unless the other `has_work` in it and that is chosen."""
        if (pair.mine and pair.theirs) or not self.ancestor.knows(pair.uids):
            return True
        if not has_work():
            return False
        keeper, told = Choice.MINE if pair.mine else Choice.THEIRS, [tr("Worked on"), gone or tr("Removed")]
        ours, other = told if pair.mine else reversed(told)
        return (
            self.referee.settle(Disagreement((pair.either.uid, ""), subject, ours, other, keeper)) == keeper
        )


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return tr("Corrected")
    if isinstance(value, bool):
        return "✓" if value else "—"
    return str(value or "—")
