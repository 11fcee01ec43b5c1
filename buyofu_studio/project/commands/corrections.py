"""Making one boundary correction at a code's other occurrences too."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from buyofu_studio.i18n import tr
from buyofu_studio.notation import Splice, edits
from buyofu_studio.progress import Progress
from buyofu_studio.project.document import Change, Document
from buyofu_studio.project.examples import as_examples, occurrences_of
from buyofu_studio.teaching.correcting import carry_correction


@dataclass(frozen=True)
class BoundaryMoves:
    moves: Mapping[tuple[int, int], int]  # a tier's id and a boundary, to where that boundary should go


def same_correction_elsewhere(
    document: Document, tier: int, correction: Splice, progress: Progress
) -> BoundaryMoves:
    """`correction` moved one boundary of `tier`, and `document` already holds it."""
    moves: dict[tuple[int, int], int] = {}
    own = {(tier, edge) for segment in correction.added for edge in (segment.start, segment.end)}
    corrected = own - {
        (tier, edge) for segment in correction.removed for edge in (segment.start, segment.end)
    }
    for before, after in zip(correction.removed, correction.added, strict=True):
        code = after.shown_code
        others = (
            [at for at in occurrences_of(document, code) if at != (tier, after)] if code is not None else []
        )
        if not others:
            continue
        old, new = as_examples(document, [(tier, before), (tier, after)])
        wanted = carry_correction(
            old, new, as_examples(document, others), document.heads[tier].part, progress
        )
        for (other_tier, segment), edges in zip(others, wanted, strict=True):
            for boundary, to in zip((segment.start, segment.end), edges, strict=True):
                if to != boundary and (other_tier, boundary) not in corrected:
                    moves.setdefault((other_tier, boundary), to)
    return BoundaryMoves(moves)


def move_boundaries(document: Document, elsewhere: BoundaryMoves) -> Change:
    """Nobody has looked at these segments any more than before, so each keeps its status."""
    made = document
    for (tier, boundary), to in elsewhere.moves.items():
        splice = edits.move_boundary(made.tiers[tier], boundary, to)
        moved = (
            replace(new, status=old.status) for old, new in zip(splice.removed, splice.added, strict=True)
        )
        made = made.after(Change("", {tier: Splice(splice.removed, tuple(moved))}))
    return document.change_to(made, tr("Correct the other occurrences"))
