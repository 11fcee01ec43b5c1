"""The project's score, and the occurrences that can play it."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.notation.score import Entry, check_size
from buyofu_studio.project import items
from buyofu_studio.project.document import Change, Document, Item, Swap
from buyofu_studio.project.examples import Occurrence

_KIND = "score"


def saved_score(document: Document) -> tuple[Entry, ...]:
    entries = (Entry(**fields) for fields in items.stored(document, _KIND) or ())
    return tuple(entry for entry in entries if entry.code in document.codes)


def save_score(document: Document, entries: Sequence[Entry]) -> Change:
    """Its codes count as cared for from now on, so that they outlive any run."""
    check_size(entries)
    used = {entry.code for entry in entries}
    plain = tuple(code for code in document.codes.values() if code.id in used and not code.curated)
    curated = Swap(plain, tuple(replace(code, curated=True) for code in plain))
    return replace(_stored(document, entries), codes=curated)


def with_score_following(document: Document, change: Change, heirs: dict[int, int | None]) -> Change:
    """`change`, with the score's codes passed on to their `heirs`, or dropped where they have none."""
    score = saved_score(document)
    if not any(entry.code in heirs for entry in score):
        return change
    after, entries = document.after(change), []
    for entry in score:
        if (heir := heirs.get(entry.code, entry.code)) is None:
            continue
        occurrence = None
        if entry.occurrence is not None and (picked := choices(document, entry.code)[entry.occurrence :]):
            tier, segment = picked[0]
            occurrence = choices(after, heir).index((tier, replace(segment, code=heir)))
        entries.append(replace(entry, code=heir, occurrence=occurrence))
    return replace(change, items=_stored(document, entries).items)


def renumbered(item: Item, codes: Mapping[int | None, int | None], takes: Mapping[int, int]) -> str:
    """An item's data, for a document in which codes and takes have other ids. Only a score holds ids."""
    if item.kind != _KIND:
        return item.data
    entries = (
        entry | {"code": code, "take": takes.get(entry["take"], entry["take"])}
        for entry in json.loads(item.data)
        if (code := codes.get(entry["code"])) is not None
    )
    return json.dumps(list(entries))


def choices(document: Document, code: int) -> list[Occurrence]:
    """What can play `code`, in order: its segments on each take's first whole-body tier, unless rejected."""
    firsts = (
        next(
            (head.id for head in document.heads_of(take) if head.part == WHOLE_BODY and not head.is_text),
            None,
        )
        for take in document.takes
    )
    tiers = [tier for tier in firsts if tier is not None]
    return [(tier, s) for tier in tiers for s in document.tiers[tier].segments if s.shown_code == code]


def cast(document: Document, entries: Sequence[Entry]) -> list[Occurrence]:
    """The occurrence that plays each entry. One whose pick has gone cycles like any other."""
    playable = {code: choices(document, code) for code in {entry.code for entry in entries}}
    mentions: Counter[tuple[int, int | None]] = Counter()
    players = []
    for entry in entries:
        if entry.code not in document.codes:
            raise BuyofuError(tr("The score has a code that is no longer in the project."))
        if not (everyone := playable[entry.code]):
            name = document.codes.name_of(entry.code)
            raise BuyofuError(tr("“{name}” has no whole-body segment to dance it.", name=name))
        in_take = [choice for choice in everyone if document.heads[choice[0]].take == entry.take]
        if entry.occurrence is not None and entry.occurrence < len(everyone):
            players.append(everyone[entry.occurrence])
        elif in_take:
            players.append(in_take[mentions[entry.code, entry.take] % len(in_take)])
        else:
            players.append(everyone[mentions[entry.code, None] % len(everyone)])
        mentions.update({(entry.code, None), (entry.code, entry.take)})
    return players


def _stored(document: Document, entries: Sequence[Entry]) -> Change:
    return items.store(document, tr("Edit the score"), _KIND, [asdict(entry) for entry in entries] or None)
