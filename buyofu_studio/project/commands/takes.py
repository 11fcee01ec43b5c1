"""Changes to a project's takes."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import count

from buyofu_studio.i18n import tr
from buyofu_studio.motion.hands.conversions import lone_hand
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.notation import WHOLE_BODY, Splice
from buyofu_studio.notation.codes import LONGEST_NAME, tidy_name
from buyofu_studio.project.document import Change, Document, Recording, Swap, Take, TierHead, next_id


def add_take(document: Document, name: str, recording: Recording, *, is_derived: bool = False) -> Change:
    """A new take with one empty tier, about the whole body or, if that is all there is, the hand."""
    name = _free_name(name[-LONGEST_NAME:], document.takes)
    take = Take(next_id(document.takes), name, recording, is_derived=is_derived)
    part = lone_hand(recording.motion) or WHOLE_BODY
    head = TierHead(next_id(document.heads), take.id, tr(PARTS[part].title), part)
    return Change(tr("Add take"), heads=Swap((), (head,)), takes=Swap((), (take,)))


def rename_take(document: Document, take_id: int, name: str) -> Change:
    take = document.takes[take_id]
    others = {other.id: other for other in document.takes.values() if other is not take}
    return Change(tr("Rename take"), takes=Swap((take,), (replace(take, name=_free_name(name, others)),)))


def catalogue_takes(document: Document, values: Mapping[int, Mapping[str, str]]) -> Change:
    """Set fields of the takes' catalogues, by take id. An empty value clears a field."""
    old = tuple(document.takes[take] for take in values)
    new = tuple(replace(take, catalogue=take.catalogue.with_values(values[take.id])) for take in old)
    return Change(tr("Edit the catalogue"), takes=Swap(old, new))


def mark_derived(document: Document, takes: Collection[int], is_derived: bool) -> Change:
    old = tuple(document.takes[take] for take in takes)
    new = tuple(replace(take, is_derived=is_derived) for take in old)
    return Change(tr("Edit the catalogue"), takes=Swap(old, new))


def replace_recording(take: Take, recording: Recording) -> Change:
    """The same frames, read another way. The take's segments stay."""
    return Change(tr("Correct the take"), takes=Swap((take,), (replace(take, recording=recording),)))


def remove_take(document: Document, take_id: int) -> Change:
    heads = tuple(document.heads_of(take_id))
    splices = {head.id: Splice(document.tiers[head.id].segments) for head in heads}
    items = tuple(item for item in document.items.values() if item.take == take_id)
    takes = Swap((document.takes[take_id],))
    return Change(tr("Remove take"), splices, heads=Swap(heads), takes=takes, items=Swap(items))


def _free_name(wanted: str, takes: Mapping[int, Take]) -> str:
    return numbered_apart(tidy_name(wanted), {take.name for take in takes.values()})


def named_apart(names: Sequence[str]) -> list[str]:
    """The names, of which each that has come before is numbered."""
    taken, seen, apart = set(names), set(), []
    for name in names:
        apart.append(numbered_apart(name, taken) if name in seen else name)
        seen.add(name)
        taken.add(apart[-1])
    return apart


def numbered_apart(name: str, taken: Collection[str]) -> str:
    """`name`, with a number if it is taken: tables tell takes and tiers apart by name alone."""
    numbered = (f"{name} ({number})" for number in count(2))
    return next(free for free in numbered if free not in taken) if name in taken else name
