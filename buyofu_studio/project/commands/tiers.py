"""Changes to a take's tiers."""

from dataclasses import replace

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.notation import Splice, TierKind
from buyofu_studio.notation.codes import LONGEST_NAME, tidy_name
from buyofu_studio.project.commands.takes import numbered_apart
from buyofu_studio.project.document import Change, Document, Swap, Take, TierHead, next_id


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


def import_tiers(document: Document, take: int, other: Document, author: str) -> Change:
    """Bring in the tiers that another project has for the same recording. Codes of one name are one code."""
    made, twin = document, _twin_of(document.takes[take], other)
    for head in other.heads_of(twin.id):
        segments = other.tiers[head.id].segments
        ids: dict[int | None, int | None] = {None: None}
        for code in (
            other.codes[code] for code in dict.fromkeys(s.code for s in segments) if code is not None
        ):
            own = made.codes.named(code.name)
            if own is None:
                own = replace(code, id=next_id(made.codes))
                made = made.after(Change("", codes=Swap((), (own,))))
            ids[code.id] = own.id
        addition = add_tier(made, take, head.part, f"{author}: {head.name}"[:LONGEST_NAME], head.kind)
        splice = Splice((), tuple(replace(segment, code=ids[segment.code]) for segment in segments))
        made = made.after(replace(addition, splices={addition.heads.added[0].id: splice}))
    return document.change_to(made, tr("Add tiers from another project"))


def _twin_of(take: Take, other: Document) -> Take:
    def is_twin(candidate: Take) -> bool:
        ours, theirs = take.motion, candidate.motion
        return (len(ours), ours.skeleton.names) == (len(theirs), theirs.skeleton.names) and bool(
            (ours.points(slice(-1, None)) == theirs.points(slice(-1, None))).all()
        )

    if twin := next(filter(is_twin, other.takes.values()), None):
        return twin
    raise BuyofuError(tr("That project does not hold the recording “{name}”.", name=take.name))


def _free_name(wanted: str, heads: list[TierHead]) -> str:
    return numbered_apart(tidy_name(wanted), {head.name for head in heads})
