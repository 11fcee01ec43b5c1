"""Taking annotated takes, and a codebook with its examples, from another project."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Segment, Splice
from buyofu_studio.notation.codes import new_uid
from buyofu_studio.project import examples
from buyofu_studio.project.commands.foreign_codes import Adoption
from buyofu_studio.project.commands.takes import catalogue_takes, numbered_apart
from buyofu_studio.project.document import Change, Document, Swap, Take, TierHead, next_id
from buyofu_studio.project.items import is_found
from buyofu_studio.project.storage.stored_motion import fingerprint_of


def twin_of(take: Take, document: Document) -> Take | None:
    """The take of `document` that has the same recording."""
    same_length = (other for other in document.takes.values() if len(other.motion) == len(take.motion))
    return next(
        (
            o
            for o in same_length
            if o.uid == take.uid or fingerprint_of(o.motion) == fingerprint_of(take.motion)
        ),
        None,
    )


def borrow_take(document: Document, other: Document, take: int, onto: int | None = None) -> Change:
    """`other`'s take with its tiers, codes, catalogue and items: as a new take, or `onto` one that is here.

    Tiers of that one in which nothing is decided make way.
    """
    made, onto = (document, onto) if onto else _with_take(document, other.takes[take])
    idle = tuple(h for h in made.heads_of(onto) if not any(s.is_decided for s in made.tiers[h.id].segments))
    clearing = Change("", {head.id: Splice(made.tiers[head.id].segments) for head in idle}, heads=Swap(idle))
    made = made.after(made.with_tidying(clearing))
    made = _with_tiers(made, onto, other, other.heads_of(take), lambda segment: True)
    values = {**other.takes[take].catalogue, **made.takes[onto].catalogue}
    made = made.after(catalogue_takes(made, {onto: values}))
    for item in other.items.values():
        own = made.item(item.kind, onto) if item.take == take else None
        if item.take == take and (own is None or is_found(own)):
            new = replace(item, id=own.id if own else next_id(made.items), take=onto)
            made = made.after(Change("", items=Swap((own,) if own else (), (new,))))
    return document.change_to(made, tr("Bring in earlier work"))


def borrow_codebook(document: Document, other: Document) -> Change:
    """`other`'s named or reviewed codes, with as few of its takes as hold enough examples of each.

    The takes come with their catalogue and their reviewed segments, and nothing else.
    """
    parts = dict.fromkeys(head.part for head in other.heads.values())
    reviewed = [at for part in parts for at in examples.reviewed(examples.coded(other, part))]
    tiers, taught = {tier for tier, _ in reviewed}, {segment.code for _, segment in reviewed}
    adoption = Adoption(document)
    if not [adoption.adopt(code) for code in other.codes.values() if code.curated or code.id in taught]:
        raise BuyofuError(tr("That project has no named or reviewed codes."))
    made = adoption.document()
    for source in examples.covering_takes(examples.counts_by_take(other, reviewed), Counter()):
        twin = twin_of(other.takes[source], made)
        made, take = (made, twin.id) if twin else _with_take(made, other.takes[source])
        heads = [head for head in other.heads_of(source) if head.id in tiers]
        made = _with_tiers(made, take, other, heads, lambda segment: segment.is_decided)
    return document.change_to(made, tr("Take a codebook with its examples"))


def _with_take(document: Document, take: Take) -> tuple[Document, int]:
    name = numbered_apart(take.name, {other.name for other in document.takes.values()})
    new = replace(take, id=next_id(document.takes), name=name, uid=new_uid())
    return document.after(Change("", takes=Swap((), (new,)))), new.id


def _with_tiers(
    document: Document,
    take: int,
    other: Document,
    heads: Iterable[TierHead],
    is_wanted: Callable[[Segment], bool],
) -> Document:
    """A tier whose segments the take already has is passed over, so that borrowing twice adds nothing."""
    for head in heads:
        adoption, listed = Adoption(document), list(filter(is_wanted, other.tiers[head.id].segments))
        ids = {
            code: code and adoption.adopt(other.codes[code]) for code in dict.fromkeys(s.code for s in listed)
        }
        document, own = adoption.document(), document.heads_of(take)
        segments = tuple(replace(segment, code=ids[segment.code]) for segment in listed)
        if segments and any(set(segments) <= set(document.tiers[each.id].segments) for each in own):
            continue
        name = numbered_apart(head.name, {each.name for each in own})
        new = replace(head, id=next_id(document.heads), take=take, name=name, uid=new_uid())
        document = document.after(Change("", {new.id: Splice((), segments)}, heads=Swap((), (new,))))
    return document
