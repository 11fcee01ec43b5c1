"""Merging two whole projects: what only one person changed is taken, and the rest is asked."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count

from buyofu_studio.i18n import tr
from buyofu_studio.notation import Codebook, Tier
from buyofu_studio.notation.catalogue import Catalogue
from buyofu_studio.progress import Progress, silent
from buyofu_studio.project.commands.takes import named_apart
from buyofu_studio.project.document import Change, Document, Take, TierHead, next_id
from buyofu_studio.project.exchange.merging.ancestor import Ancestor
from buyofu_studio.project.exchange.merging.codes import merged_codes
from buyofu_studio.project.exchange.merging.disagreements import Choice, Disagreement, Referee
from buyofu_studio.project.exchange.merging.fields import Merging
from buyofu_studio.project.exchange.merging.items import ItemMerging
from buyofu_studio.project.exchange.merging.pairs import Pair, paired_takes, paired_tiers
from buyofu_studio.project.exchange.merging.tiers import Filled, TierMerging
from buyofu_studio.project.project import Copy
from buyofu_studio.project.storage import history


@dataclass(frozen=True)
class Merge:
    change: Change
    disagreements: Sequence[Disagreement]


def merge(
    mine: Copy,
    theirs: Copy,
    colleague: str,
    choices: Mapping[Hashable, Choice] | None = None,
    progress: Progress = silent,
) -> Merge:
    """The change to my document. A disagreement that has no choice, by its key, gets its default.

    `colleague` names a tier that keeps their segments beside mine, where those are not signed.
    """
    own, other = mine.document, theirs.document
    merging = Merging(Ancestor(history.in_common(mine.history, theirs.history)), Referee(choices or {}))
    codes, pairs = merged_codes(merging, own, other), paired_takes(own, other)
    tiers = TierMerging(merging, codes, colleague, count(next_id(own.heads)))
    items = ItemMerging(merging, codes, {pair.theirs.id: pair.id for pair in pairs if pair.theirs})
    takes: list[Take] = []
    filled: list[Filled] = []
    for number, pair in enumerate(pairs):
        progress(number / len(pairs))
        heads = paired_tiers(own, other, pair, tiers.ids)
        if merging.stays(pair, pair.either.name, partial(_has_work, pair, heads, tiers, items)):
            takes.append(_merged_take(merging, pair))
            filled += tiers.merged(pair, heads)
            items.merge(pair)
    items.merge(None)
    names = named_apart([take.name for take in takes])
    lengths = {take.id: len(take.motion) for take in takes}
    merged = Document(
        {take.id: replace(take, name=name) for take, name in zip(takes, names, strict=True)},
        {head.id: head for head, _ in filled},
        {head.id: Tier(lengths[head.take], tuple(segments)) for head, segments in filled},
        Codebook(codes.settled({segment.code for _, segments in filled for segment in segments})),
        items=items.merged,
    )
    change = own.change_to(merged, tr("Bring in a colleague's copy")).in_effect()
    return Merge(
        replace(change, learnt=history.to_learn(mine.history, theirs.history)), merging.referee.asked
    )


def _has_work(
    take: Pair[Take], heads: Sequence[Pair[TierHead]], tiers: TierMerging, items: ItemMerging
) -> bool:
    return tiers.merging.is_changed(take) or any(map(tiers.has_work, heads)) or items.has_work(take)


def _merged_take(merging: Merging, pair: Pair[Take]) -> Take:
    were_made_apart = len(pair.uids) > 1
    fields = merging.fields(pair, pair.either.name, ["name", "recording"] * were_made_apart)
    is_mine = fields["recording"] == history.fields_of(pair.either)["recording"]
    recording = pair.theirs.recording if pair.theirs and not is_mine else pair.either.recording
    listed = {
        name.removeprefix(history.CATALOGUE): value or ""
        for name, value in fields.items()
        if name.startswith(history.CATALOGUE)
    }
    return Take(pair.id, fields["name"], recording, Catalogue(listed), fields["is_derived"], pair.either.uid)
