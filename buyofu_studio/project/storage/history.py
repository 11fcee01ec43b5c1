"""Enough of a project's past to tell, when two copies meet, which of them changed what.

A document is a set of *facts*: this take has that name, that tier has this segment. Each edit is
kept under an id of its own as the facts that it toggled, so toggling them all in any order gives the
document. Toggling only the edits that two copies share gives what they last had in common.
A fact is a digest, which can be recognised but not read back.
"""

import struct
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from hashlib import blake2b

from buyofu_studio.notation import Code, Segment, Status
from buyofu_studio.project.document import Change, Document, History, Item, Take, TierHead
from buyofu_studio.project.storage.stored_motion import description_of

Fact = bytes
Fields = Mapping[str, object]
Records = Iterable[Take | TierHead | Code]
FACT = struct.Struct("<8sII8s")  # what it is about, a segment's start and end, and what it says
CATALOGUE = "catalogue:"  # begins the name of a take's field that is one of its catalogue
DECIDED, PROPOSED = "decided", "proposed"  # a tier's two sets of segments


def fields_of(record: Take | TierHead | Code) -> Fields:
    """What can be changed in a record, one thing at a time."""
    if isinstance(record, Take):
        recording = record.recording.key, description_of(record.motion)
        listed = {CATALOGUE + key: value for key, value in record.catalogue.items()}
        return {"name": record.name, "recording": recording, "is_derived": record.is_derived, **listed}
    if isinstance(record, TierHead):
        return {"name": record.name, "part": record.part, "origin": record.origin, "kind": record.kind.value}
    names = ("name", "colour", "note", "curated", "is_named", "reading", "description", "group")
    return {name: getattr(record, name) for name in names}


@lru_cache(maxsize=256)
def subject(owner: str, name: str) -> bytes:
    """How the facts about one field, or one set of segments, of the record with this uid begin."""
    return _digest(owner, name)


def field_fact(owner: str, name: str, value: object) -> Fact:
    return FACT.pack(subject(owner, name), 0, 0, _digest(value))


def segment_fact(tier: str, code: str, segment: Segment) -> Fact:
    about = subject(tier, DECIDED if segment.is_decided else PROPOSED)
    return FACT.pack(about, segment.start, segment.end, _content(code, segment.status, segment.note))


def item_field(kind: str) -> str:
    return f"item:{kind}"


def toggled(before: Document, after: Document, change: Change) -> set[Fact]:
    """The facts that hold in only one of two documents, of which `change` made the second."""
    takes, codes = (
        _replaced(old, new) for old, new in ((before.takes, after.takes), (before.codes, after.codes))
    )
    # A record that has taken over another's id changes the facts of all that refers to that id.
    whole = _replaced(before.heads, after.heads) | (before.heads.keys() ^ after.heads.keys())
    if codes:
        whole |= {tier for tier, tally in after.tallies.items() if any(code in codes for code, _ in tally)}
    facts: set[Fact] = set()
    for document, side in ((before, change.inverse()), (after, change)):
        records: Records = (*side.takes.added, *side.heads.added, *side.codes.added)
        segments = {tier: splice.added for tier, splice in side.splices.items() if tier in document.tiers}
        segments |= {tier: document.tiers[tier].segments for tier in whole if tier in document.tiers}
        items = document.items.values() if takes else side.items.added
        facts ^= set(_facts(document, records, segments, items))
    return facts


def facts_of(document: Document) -> set[Fact]:
    records: Records = (*document.takes.values(), *document.heads.values(), *document.codes.values())
    segments = {tier_id: tier.segments for tier_id, tier in document.tiers.items()}
    return set(_facts(document, records, segments, document.items.values()))


def beginning(document: Document) -> dict[str, bytes]:
    """The history of a document that has none. Equal documents begin alike."""
    facts = packed(facts_of(document))
    return {derived_uid(facts): facts}


def replayed(edits: Iterable[bytes]) -> set[Fact]:
    facts: set[Fact] = set()
    for edit in edits:
        facts ^= {edit[start : start + FACT.size] for start in range(0, len(edit), FACT.size)}
    return facts


def in_common(mine: History, theirs: History) -> set[Fact]:
    return replayed(mine[edit] for edit in mine.keys() & theirs.keys())


def to_learn(mine: History, theirs: History) -> dict[str, bytes]:
    """Their edits that are new to me, and one that keeps what we both did from cancelling out.

    That one gets the same id on both sides, so it is shared if each brings in the other's copy.
    """
    new = {edit: facts for edit, facts in theirs.items() if edit not in mine}
    if twice := replayed(new.values()) & replayed(mine[edit] for edit in mine.keys() - theirs.keys()):
        new[derived_uid(*sorted({*mine, *theirs}))] = packed(twice)
    return new


def packed(facts: Iterable[Fact]) -> bytes:
    return b"".join(sorted(facts))


def derived_uid(*parts: object) -> str:
    """A uid that anybody who has these parts arrives at."""
    return blake2b(ascii(parts).encode(), digest_size=16).hexdigest()


def _facts(
    document: Document,
    records: Records,
    segments: Mapping[int, Iterable[Segment]],
    items: Iterable[Item],
) -> Iterator[Fact]:
    for record in records:
        yield from (field_fact(record.uid, *field) for field in fields_of(record).items())
    codes = document.codes
    for tier, listed in segments.items():
        yield from (
            segment_fact(document.heads[tier].uid, "" if s.code is None else codes[s.code].uid, s)
            for s in listed
        )
    for item in items:
        take = document.takes.get(item.take or 0)
        yield field_fact(take.uid if take else "", item_field(item.kind), item.data)


def _replaced(
    old: Mapping[int, Take | TierHead | Code], new: Mapping[int, Take | TierHead | Code]
) -> set[int]:
    return set() if old is new else {key for key in old.keys() & new.keys() if old[key].uid != new[key].uid}


@lru_cache(maxsize=256)
def _content(code: str, status: Status, note: str) -> bytes:
    return _digest(code, status.value, note)


def _digest(*parts: object) -> bytes:
    # `ascii`, since what `repr` escapes depends on the version of Unicode.
    return blake2b(ascii(parts).encode(), digest_size=8).digest()
