"""Everything that a project holds, as one immutable value, and the changes that lead to the next."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Generic, Protocol, TypeVar

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.notation import WHOLE_BODY, Code, Codebook, Segment, Splice, Status, Tier, TierKind
from buyofu_studio.notation.catalogue import Catalogue
from buyofu_studio.notation.codes import new_uid
from buyofu_studio.segmentation.settings import Settings


@dataclass(frozen=True)
class Recording:
    """A motion with the key under which a project file keeps its frames."""

    motion: Motion
    key: str = field(default_factory=new_uid)


@dataclass(frozen=True)
class Take:
    id: int
    name: str
    recording: Recording
    catalogue: Catalogue = field(default_factory=Catalogue)
    is_derived: bool = False  # the studio made it from other takes, as a blend or a composition
    uid: str = field(default_factory=new_uid, compare=False)

    @property
    def motion(self) -> Motion:
        return self.recording.motion

    @property
    def stem(self) -> str:
        return without_suffix(self.name)


def without_suffix(name: str) -> str:
    """A take's name without the suffix of the file that it came from."""
    return re.sub(r"(?<=.)\.[a-z][a-z\d]{2}(\.gz)?$", "", name, flags=re.IGNORECASE)


@dataclass(frozen=True)
class TierHead:
    """Whose tier it is and what it describes. Its segments are `Document.tiers[id]`."""

    id: int
    take: int
    name: str
    part: str = WHOLE_BODY
    origin: str = ""  # JSON: the settings of the last run, which would make the same proposal again
    kind: TierKind = TierKind.STEPS
    uid: str = field(default_factory=new_uid, compare=False)

    @property
    def is_text(self) -> bool:
        return self.kind == TierKind.TEXT

    @property
    def title(self) -> str:
        """The name; in the person's language if it is only that of the part, as a command leaves it."""
        part = PARTS.get(self.part)
        return tr(part.title) if part and self.name == part.title else self.name

    @property
    def settings(self) -> Settings | None:
        return Settings.from_dict(json.loads(self.origin)) if self.origin else None


@dataclass(frozen=True)
class Item:
    """Something small that a tool keeps in the project, such as a take's tempo."""

    id: int
    kind: str
    take: int | None  # it goes when this take does
    data: str  # JSON


class _Identified(Protocol):
    @property
    def id(self) -> int: ...


Record = TypeVar("Record", bound=_Identified)


@dataclass(frozen=True)
class Swap(Generic[Record]):
    """Records that go and records that come. One that changes is in both, under one id."""

    removed: tuple[Record, ...] = ()
    added: tuple[Record, ...] = ()

    def __bool__(self) -> bool:
        return self.removed != self.added

    def inverse(self) -> "Swap[Record]":
        return Swap(self.added, self.removed)

    def applied_to(self, records: Mapping[int, Record]) -> Mapping[int, Record]:
        if not self:
            return records
        gone = {record.id for record in self.removed}
        kept = [record for record in records.values() if record.id not in gone]
        return {record.id: record for record in sorted([*kept, *self.added], key=lambda record: record.id)}


History = Mapping[str, bytes]  # see storage/history.py


@dataclass(frozen=True)
class Change:
    """One step of the undo history, and one transaction of the project file."""

    label: str
    splices: Mapping[int, Splice] = field(default_factory=dict)  # by tier id
    codes: Swap[Code] = field(default_factory=Swap)
    heads: Swap[TierHead] = field(default_factory=Swap)
    takes: Swap[Take] = field(default_factory=Swap)
    items: Swap[Item] = field(default_factory=Swap)
    learnt: History = field(default_factory=dict)  # a colleague's edits, which this change brings in
    forgotten: History = field(default_factory=dict)

    def __bool__(self) -> bool:
        return any((self.codes, self.heads, self.takes, self.items, self.learnt, *self.splices.values()))

    def in_effect(self) -> "Change":
        """Without the parts that `Document.after` passes over, as they differ only in uid or signature."""
        splices = {tier: splice for tier, splice in self.splices.items() if splice}
        codes, heads, takes = self.codes or Swap(), self.heads or Swap(), self.takes or Swap()
        return replace(self, splices=splices, codes=codes, heads=heads, takes=takes)

    def inverse(self) -> "Change":
        splices = {tier: splice.inverse() for tier, splice in self.splices.items()}
        codes, heads, takes = self.codes.inverse(), self.heads.inverse(), self.takes.inverse()
        return Change(
            self.label, splices, codes, heads, takes, self.items.inverse(), self.forgotten, self.learnt
        )


Tally = Counter[tuple[int | None, Status]]  # segments by code and status


@dataclass(frozen=True)
class Document:
    """Background work reads the document that it was given while the person goes on editing."""

    takes: Mapping[int, Take] = field(default_factory=dict)
    heads: Mapping[int, TierHead] = field(default_factory=dict)
    tiers: Mapping[int, Tier] = field(default_factory=dict)
    codes: Codebook = field(default_factory=Codebook)
    tallies: Mapping[int, Tally] = field(default_factory=dict)  # by tier id, so that no view has to count
    items: Mapping[int, Item] = field(default_factory=dict)

    def heads_of(self, take: int) -> list[TierHead]:
        return list(self._heads_by_take.get(take, ()))

    @cached_property
    def _heads_by_take(self) -> Mapping[int, list[TierHead]]:
        found = defaultdict(list)
        for head in self.heads.values():
            found[head.take].append(head)
        return found

    def take_of(self, tier: int) -> Take:
        return self.takes[self.heads[tier].take]

    def item(self, kind: str, take: int | None = None) -> Item | None:
        return next((item for item in self.items.values() if (item.kind, item.take) == (kind, take)), None)

    def tally(self, part: str | None = None) -> Tally:
        """Of all the tiers, or of those about one part of the body."""
        total: Tally = Counter()
        for head in self.heads.values():
            if part in (None, head.part):
                total.update(self.tallies[head.id])
        return total

    def occurrences(self, code: int) -> Iterator[tuple[int, Segment]]:
        """The tier id and segment of each use of `code`, in the order of takes and then of time."""
        for head in sorted(self.heads.values(), key=lambda head: head.take):
            if any(used == code for used, _ in self.tallies[head.id]):
                yield from ((head.id, s) for s in self.tiers[head.id].segments if s.shown_code == code)

    def after(self, change: Change) -> "Document":
        """The document once `change` is made. Raises `ValueError` or `KeyError` if it does not fit."""
        takes, heads = change.takes.applied_to(self.takes), change.heads.applied_to(self.heads)
        codes = Codebook(change.codes.applied_to(self.codes).values()) if change.codes else self.codes
        tiers, tallies = {}, {}
        for head in heads.values():
            tiers[head.id] = self.tiers.get(head.id) or Tier(len(takes[head.take].motion))
            tallies[head.id] = self.tallies.get(head.id, Counter())
            if splice := change.splices.get(head.id):
                if any(segment.code is not None and segment.code not in codes for segment in splice.added):
                    raise ValueError("a segment has a code that is not in the codebook")
                if head.is_text and any(segment.code is not None for segment in splice.added):
                    raise BuyofuError(tr("“{name}” is a tier of text, which has no codes.", name=head.title))
                tiers[head.id] = tiers[head.id].spliced(splice)
                tallies[head.id] = tallies[head.id] + _tally_of(splice.added) - _tally_of(splice.removed)
        return Document(takes, heads, tiers, codes, tallies, change.items.applied_to(self.items))

    def with_tidying(self, change: Change) -> Change:
        """`change`, also dropping each code that it leaves unused and that nobody has cared for."""
        after = self.after(change)
        used = {code for tally in after.tallies.values() for code, _ in tally}
        idle = {code.id for code in after.codes.values() if code.id not in used and not code.curated}
        if not idle:
            return change
        removed = {*change.codes.removed, *(self.codes[code] for code in idle if code in self.codes)}
        added = tuple(code for code in change.codes.added if code.id not in idle)
        return replace(change, codes=Swap(tuple(removed), added))

    def change_to(self, other: "Document", label: str = "") -> Change:
        """The one change that leads to `other`, however many steps made it."""
        splices = {}
        for tier in {*self.tiers, *other.tiers}:
            if self.tiers.get(tier) is not other.tiers.get(tier):
                old, new = (
                    set(side.tiers[tier].segments if tier in side.tiers else ()) for side in (self, other)
                )
                splices[tier] = Splice(tuple(old - new), tuple(new - old))
        codes, heads = _swap(self.codes, other.codes), _swap(self.heads, other.heads)
        return Change(
            label, splices, codes, heads, _swap(self.takes, other.takes), _swap(self.items, other.items)
        )


def _swap(old: Mapping[int, Record], new: Mapping[int, Record]) -> Swap[Record]:
    return Swap(
        tuple(record for key, record in old.items() if new.get(key) != record),
        tuple(record for key, record in new.items() if old.get(key) != record),
    )


def next_id(records: Mapping[int, object]) -> int:
    return max(records, default=0) + 1


def _tally_of(segments: tuple[Segment, ...]) -> Tally:
    return Counter((segment.code, segment.status) for segment in segments)
