"""Which of their takes, tiers and codes is which of mine."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Generic, TypeVar

from buyofu_studio.notation import Code
from buyofu_studio.notation.codes import folded
from buyofu_studio.project.document import Document, Take, TierHead, next_id
from buyofu_studio.project.storage.stored_motion import fingerprint_of

Record = TypeVar("Record", Take, TierHead, Code)


@dataclass(frozen=True)
class Pair(Generic[Record]):
    """One record as each side has it. At most one side lacks it."""

    mine: Record | None
    theirs: Record | None
    id: int  # in the merged document

    @property
    def either(self) -> Record:
        record = self.mine or self.theirs
        assert record
        return record

    @property
    def uids(self) -> set[str]:
        return {record.uid for record in (self.mine, self.theirs) if record}


def paired_takes(mine: Document, theirs: Document) -> list[Pair[Take]]:
    """Two people who opened one recording apart have the same take."""
    lengths = {len(t.motion) for t in mine.takes.values()} & {len(t.motion) for t in theirs.takes.values()}
    return _paired(
        mine.takes.values(),
        theirs.takes.values(),
        count(next_id(mine.takes)),
        lambda take: take.uid,
        lambda take: fingerprint_of(take.motion) if len(take.motion) in lengths else None,
    )


def paired_tiers(
    mine: Document, theirs: Document, take: Pair[Take], ids: Iterator[int]
) -> list[Pair[TierHead]]:
    were_made_apart = len(take.uids) > 1
    return _paired(
        mine.heads_of(take.mine.id) if take.mine else [],
        theirs.heads_of(take.theirs.id) if take.theirs else [],
        ids,
        lambda head: head.uid,
        lambda head: (head.name, head.part, head.kind),
        lambda head: head.part if were_made_apart and not head.is_text else None,
    )


def paired_codes(mine: Document, theirs: Document) -> list[Pair[Code]]:
    return _paired(
        mine.codes.values(),
        theirs.codes.values(),
        count(next_id(mine.codes)),
        lambda code: code.uid,
        lambda code: folded(code.name) if code.is_named else None,
    )


def _paired(
    mine: Iterable[Record],
    theirs: Iterable[Record],
    ids: Iterator[int],
    *signs: Callable[[Record], Hashable | None],
) -> list[Pair[Record]]:
    """By each sign in turn, among those that the earlier signs left over."""
    own: list[Record] = list(mine)
    left: dict[int, Record] = {record.id: record for record in theirs}
    partners: dict[int, Record] = {}
    for sign in signs:
        if not left or len(partners) == len(own):
            break
        by_sign = defaultdict(list)
        for record in left.values():
            by_sign[sign(record)].append(record)
        by_sign.pop(None, None)
        for record in own:
            if record.id not in partners and (found := by_sign.get(sign(record))):
                partners[record.id] = left.pop(found.pop(0).id)
    pairs: list[Pair[Record]] = [Pair(record, partners.get(record.id), record.id) for record in own]
    for record in left.values():
        pairs.append(Pair(None, record, next(ids)))
    return pairs
