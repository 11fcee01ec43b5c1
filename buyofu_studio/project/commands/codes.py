"""Changes to codes, which reach every take of the project."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code, Segment, Splice, Status, edits
from buyofu_studio.notation.codes import joined, storable, tidy_name
from buyofu_studio.project.commands.tiers import with_tier_for
from buyofu_studio.project.document import Change, Document, Swap
from buyofu_studio.project.examples import Occurrence
from buyofu_studio.project.items.scores import with_score_following


def rename_code(document: Document, code_id: int, name: str) -> Change:
    """Giving a code the name of another says that they are one movement, so they merge."""
    name = tidy_name(name)
    namesake = document.codes.named(name)
    if namesake and namesake.id != code_id:
        return merge_codes(document, [code_id], namesake.id)
    code = document.codes[code_id]
    return _curate(
        tr("Rename code"), code, replace(code, name=name, is_named=code.is_named or name != code.name)
    )


def recolour_code(document: Document, code_id: int, colour: str) -> Change:
    if not re.fullmatch(r"#[0-9a-fA-F]{6}", colour):
        raise BuyofuError(tr("A colour is written like #56b4e9."))
    code = document.codes[code_id]
    return _curate(tr("Recolour code"), code, replace(code, colour=colour.lower()))


def annotate_code(document: Document, code_id: int, note: str) -> Change:
    code = document.codes[code_id]
    return _curate(tr("Edit the code's note"), code, replace(code, note=storable(note)))


def describe_codes(document: Document, code_ids: Collection[int], **texts: str) -> Change:
    """Set the `reading`, `description`, `group` or `note` of these codes."""
    tidy: dict[str, Any] = {field: storable(text).strip() for field, text in texts.items()}
    old = tuple(code for code in map(document.codes.__getitem__, code_ids) if replace(code, **tidy) != code)
    new = tuple(replace(code, **tidy, curated=True) for code in old)
    return Change(tr("Describe the code"), codes=Swap(old, new))


def merge_codes(document: Document, code_ids: Sequence[int], into: int | None = None) -> Change:
    """One code takes over the others' notes and segments, whose status is kept.

    Without `into` it is the first that a person has cared for: a given name beats a letter.
    """
    into = into or max(
        code_ids, key=lambda code: (document.codes[code].is_named, document.codes[code].curated)
    )
    keeper = document.codes[into]
    merged = [document.codes[code] for code in code_ids if code != into]
    everyone = (keeper, *merged)
    heir = replace(
        keeper,
        note=joined(code.note for code in everyone),
        description=joined(code.description for code in everyone),
        group=next((code.group for code in everyone if code.group), ""),
        curated=True,
    )
    change = Change(
        tr("Merge codes"),
        _everywhere(document, code_ids, lambda segment: replace(segment, code=into)),
        Swap((keeper, *merged), (heir,)),
    )
    return with_score_following(document, change, dict.fromkeys([*code_ids, into], into))


def accept_codes(document: Document, code_ids: Collection[int]) -> Change:
    def accepted(segment: Segment) -> Segment:
        return segment if segment.status == Status.REJECTED else edits.decided(segment, Status.ACCEPTED)

    return Change(tr("Accept all of a code"), _everywhere(document, code_ids, accepted))


def delete_codes(document: Document, code_ids: Collection[int]) -> Change:
    """Their segments stay, with no code. The score loses their entries."""
    splices = _everywhere(document, code_ids, lambda segment: replace(segment, code=None))
    change = Change(tr("Delete code"), splices, Swap(tuple(document.codes[code] for code in code_ids)))
    return with_score_following(document, change, dict.fromkeys(code_ids))


def give_code(document: Document, tier: int, segments: Sequence[Segment], name: str) -> Change:
    """Give `segments` the code of this name, which is made if there is none."""
    name = tidy_name(name)
    existing = document.codes.named(name)
    code = existing or replace(next(document.codes.fresh_codes()), name=name, curated=True, is_named=True)
    return Change(
        tr("Change code"), {tier: edits.recode(segments, code.id)}, Swap((), () if existing else (code,))
    )


def draw_segment(document: Document, tier: int, start: int, end: int) -> Change:
    """A new segment with a new code, ready to be named. In a tier of text it has none."""
    if document.heads[tier].is_text:
        return Change(tr("Draw segment"), {tier: edits.draw(document.tiers[tier], start, end, None)})
    code = next(document.codes.fresh_codes())
    return Change(
        tr("Draw segment"), {tier: edits.draw(document.tiers[tier], start, end, code.id)}, Swap((), (code,))
    )


def code_stretches(
    document: Document, stretches: Iterable[tuple[int, int, int]], part: str, code: int | None
) -> Change:
    """Draw each take's frames `(take, start, end)` as a segment of `code`, or of one new code."""
    made = document
    if code is None or code not in document.codes:
        fresh = next(document.codes.fresh_codes())
        made, code = made.after(Change("", codes=Swap((), (fresh,)))), fresh.id
    for take, start, end in stretches:
        made, head = with_tier_for(made, take, part)
        made = made.after(Change("", {head.id: edits.draw(made.tiers[head.id], start, end, code)}))
    return document.change_to(made, tr("Code the matches"))


def move_out(document: Document, occurrences: Iterable[Occurrence]) -> Change:
    """Give these occurrences one new code of their own."""
    code = next(document.codes.fresh_codes())
    by_tier = defaultdict(list)
    for tier, segment in occurrences:
        by_tier[tier].append(segment)
    splices = {tier: edits.recode(segments, code.id) for tier, segments in by_tier.items()}
    return Change(tr("Move out of the code"), splices, Swap((), (code,)))


def _curate(label: str, old: Code, new: Code) -> Change:
    return Change(label, codes=Swap((old,), (replace(new, curated=True),))) if new != old else Change(label)


def _everywhere(
    document: Document, codes: Collection[int], edit: Callable[[Segment], Segment]
) -> dict[int, Splice]:
    return {
        tier_id: splice
        for tier_id, tier in document.tiers.items()
        if (splice := edits.each((segment for segment in tier.segments if segment.code in codes), edit))
    }
