"""Changes to a take's tiers."""

from dataclasses import replace

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.annotations import CodeEntry
from buyofu_studio.i18n import tr
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.notation import Codebook, Segment, Splice, Status, TierKind
from buyofu_studio.notation.codes import LONGEST_NAME, joined, tidy_name
from buyofu_studio.project.commands.borrowing import twin_of
from buyofu_studio.project.commands.foreign_codes import Adoption
from buyofu_studio.project.commands.labels import with_codes
from buyofu_studio.project.commands.takes import numbered_apart
from buyofu_studio.project.document import Change, Document, Swap, TierHead, next_id
from buyofu_studio.project.items.scores import saved_score


def add_tier(
    document: Document, take: int, part: str, name: str = "", kind: TierKind = TierKind.STEPS
) -> Change:
    name = _free_name(name or tr(PARTS[part].title), document.heads_of(take))
    head = TierHead(next_id(document.heads), take, name, part, kind=kind)
    return Change(tr("Add tier"), heads=Swap((), (head,)))


def rename_tier(document: Document, tier: int, name: str) -> Change:
    head = document.heads[tier]
    name = _free_name(name, [other for other in document.heads_of(head.take) if other != head])
    return Change(tr("Rename tier"), heads=Swap((head,), (replace(head, name=name),)))


def remove_tier(document: Document, tier: int) -> Change:
    head = document.heads[tier]
    if len(document.heads_of(head.take)) == 1:
        raise BuyofuError(tr("A take keeps at least one tier."))
    return Change(tr("Remove tier"), {tier: Splice(document.tiers[tier].segments)}, heads=Swap((head,)))


def head_for(document: Document, take: int, part: str, preferred: int | None = None) -> TierHead | None:
    """The take's tier of steps about `part`: the `preferred` one if it is such a tier, else the first."""
    fitting = [head for head in document.heads_of(take) if head.part == part and not head.is_text]
    return min(fitting, key=lambda head: head.id != preferred, default=None)


def with_tier_for(
    document: Document, take: int, part: str, preferred: int | None = None
) -> tuple[Document, TierHead]:
    """`head_for`, in a document that has gained the tier if it had none."""
    if head := head_for(document, take, part, preferred):
        return document, head
    addition = add_tier(document, take, part)
    return document.after(addition), addition.heads.added[0]


def set_kind(document: Document, tier: int, kind: TierKind) -> Change:
    """Codes' names become text; or the first line of each text becomes the name of its code."""
    head, segments = document.heads[tier], document.tiers[tier].segments
    if head.kind == kind:
        return Change("")
    made = document.after(
        Change("", {tier: Splice(segments)}, heads=Swap((head,), (replace(head, kind=kind),)))
    )
    if kind == TierKind.TEXT:
        converted = [as_text(segment, document.codes) for segment in segments]
        # An imported line of a song became a code, which is of no use now unless something else has it.
        used = {code for tally in made.tallies.values() for code, _ in tally}
        used |= {entry.code for entry in saved_score(document)}
        left = (document.codes[code] for code in {s.code for s in segments} - used if code is not None)
        spent = tuple(
            code for code in left if not (code.note or code.reading or code.description or code.group)
        )
        made = made.after(Change("", codes=Swap(spent)))
    else:
        lines = [segment.note.partition("\n") for segment in segments]
        made, ids = with_codes(made, map(CodeEntry, dict.fromkeys(first for first, _, _ in lines)))
        converted = [
            replace(s, code=ids.get(first), note=rest if len(first) <= LONGEST_NAME else s.note)
            for s, (first, _, rest) in zip(segments, lines, strict=True)
        ]
    made = made.after(Change("", {tier: Splice((), tuple(converted))}))
    return document.change_to(made, tr("Change the kind of tier"))


def as_text(segment: Segment, codes: Codebook) -> Segment:
    text = joined([codes.name_of(segment.code), segment.note])
    return replace(
        segment, code=None, note=text, status=segment.status if segment.is_decided else Status.EDITED
    )


def import_tiers(document: Document, take: int, other: Document, author: str) -> Change:
    """Bring in the tiers that another project has for the same recording."""
    if (twin := twin_of(document.takes[take], other)) is None:
        name = document.takes[take].name
        raise BuyofuError(tr("That project does not hold the recording “{name}”.", name=name))
    heads, adoption = other.heads_of(twin.id), Adoption(document)
    used = dict.fromkeys(s.code for head in heads for s in other.tiers[head.id].segments)
    ids = {code: None if code is None else adoption.adopt(other.codes[code]) for code in used}
    made = adoption.document()
    for head in heads:
        addition = add_tier(made, take, head.part, f"{author}: {head.name}"[:LONGEST_NAME], head.kind)
        splice = Splice((), tuple(replace(s, code=ids[s.code]) for s in other.tiers[head.id].segments))
        made = made.after(replace(addition, splices={addition.heads.added[0].id: splice}))
    return document.change_to(made, tr("Add tiers from another project"))


def _free_name(wanted: str, heads: list[TierHead]) -> str:
    return numbered_apart(tidy_name(wanted), {head.name for head in heads})
