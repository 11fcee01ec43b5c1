"""Merging two codebooks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code
from buyofu_studio.notation.codes import automatic_names, folded, joined
from buyofu_studio.project.document import Document
from buyofu_studio.project.exchange.merging.fields import Merging
from buyofu_studio.project.exchange.merging.pairs import Pair, paired_codes


@dataclass(frozen=True)
class Side:
    """One person's document, and what becomes of its codes."""

    document: Document
    codes: Mapping[int | None, int | None]  # to the merged ids
    uids: Mapping[int | None, set[str]]


@dataclass(frozen=True)
class MergedCodes:
    mine: Side
    theirs: Side
    codes: dict[int, Code]
    spare: set[int]  # removed by one of us, so they stay only if a segment that stays has them

    def settled(self, used: set[int | None]) -> list[Code]:
        """The codes that stay. A letter that is taken gives way to a given name, or to one of my letters."""
        codes = [code for code in self.codes.values() if code.id in used or code.id not in self.spare]
        every_name, taken, settled = {folded(code.name) for code in codes}, set(), []
        for code in sorted(codes, key=lambda code: not code.is_named):
            name = code.name
            if folded(name) in taken:
                name = next(free for free in automatic_names(like=name) if free not in every_name)
                every_name.add(name)
            taken.add(folded(name))
            settled.append(replace(code, name=name))
        return settled


def merged_codes(merging: Merging, mine: Document, theirs: Document) -> MergedCodes:
    pairs = paired_codes(mine, theirs)
    codes, spare = {pair.id: _merged(merging, pair) for pair in pairs}, set()
    heirs: dict[int, int | None] = {}
    by_side = {p.mine.id: p for p in pairs if p.mine}, {p.theirs.id: p for p in pairs if p.theirs}
    for pair in pairs:
        if (pair.mine and pair.theirs) or not merging.ancestor.knows(pair.uids):
            continue
        keeper, remover = (mine, theirs) if pair.mine else (theirs, mine)
        is_used_anew, heir = _since(merging, pair.either, keeper, remover)
        has_work = is_used_anew or merging.is_changed(pair, but=() if pair.either.is_named else ["name"])
        if not has_work:
            spare.add(pair.id)
        # A letter that nobody cared for just fell out of use, which is no decision to ask about.
        elif heir or merging.ancestor.had(pair.uids, "curated", True):
            gone = tr("Merged into “{name}”", name=heir.name) if heir else ""
            if not merging.stays(pair, tr("Code “{name}”", name=pair.either.name), lambda: True, gone):
                heirs[pair.id] = by_side[bool(pair.mine)][heir.id].id if heir else None
                del codes[pair.id]
    heirs |= _joined_namesakes(codes, spare)

    def heir_of(code: int | None) -> int | None:
        for _ in heirs:
            code = heirs.get(code or 0, code)
        return code if code in codes else None

    sides = (
        Side(
            document,
            {None: None, **{own: heir_of(pair.id) for own, pair in own_pairs.items()}},
            {None: {""}, **{own: pair.uids for own, pair in own_pairs.items()}},
        )
        for document, own_pairs in zip((mine, theirs), by_side, strict=True)
    )
    return MergedCodes(next(sides), next(sides), codes, spare)


def _merged(merging: Merging, pair: Pair[Code]) -> Code:
    sides = [code for code in (pair.mine, pair.theirs) if code]
    names = [code.name for code in sides if code.is_named]
    unasked = ["curated", "is_named"]
    unasked += ["name"] * (len(set(map(folded, names))) < 2)
    unasked += ["colour"] * (len(pair.uids) > 1)  # the studio chose one for each of us
    fields = merging.fields(pair, tr("Code “{name}”", name=pair.either.name), unasked)
    if len(names) < 2:
        fields["name"] = (*names, pair.either.name)[0]
    fields |= {"is_named": bool(names), "curated": any(code.curated for code in sides)}
    return replace(pair.either, id=pair.id, **fields)


def _since(merging: Merging, code: Code, keeper: Document, remover: Document) -> tuple[bool, Code | None]:
    """Whether the keeper has given the code to more segments; and what the remover made of its old ones."""
    tiers = {head.uid: remover.tiers[head.id] for head in remover.heads.values()}
    is_used_anew, heirs = False, set()
    for tier, segment in keeper.occurrences(code.id):
        uid = keeper.heads[tier].uid
        if not merging.ancestor.fact_of([uid], [code.uid], segment):
            is_used_anew |= segment.is_decided
        elif uid in tiers and (same := tiers[uid].at(segment.start)) and same.end == segment.end:
            heirs.add(same.code)
    heir = remover.codes.get(heirs.pop() or 0) if len(heirs) == 1 else None
    return is_used_anew, heir if heir and heir.curated else None


def _joined_namesakes(codes: dict[int, Code], spare: set[int]) -> dict[int, int | None]:
    """Two codes that have been given one name are one movement, as they are when one person does that."""
    firsts: dict[str, int] = {}
    heirs: dict[int, int | None] = {}
    for code in sorted(codes.values(), key=lambda code: code.id in spare):
        if code.is_named and (first := firsts.setdefault(folded(code.name), code.id)) != code.id:
            keeper, heirs[code.id] = codes[first], first
            del codes[code.id]
            codes[first] = replace(
                keeper,
                note=joined([keeper.note, code.note]),
                description=joined([keeper.description, code.description]),
                reading=joined([keeper.reading, code.reading], " / "),
                group=joined([keeper.group, code.group], " / "),
            )
    return heirs
