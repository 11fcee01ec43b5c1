"""The fewer–more control: regrouping a tier's unreviewed codes.

As with a run, the slow half works on a snapshot and the quick half on the document as it is by then.
"""

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Segment, Status, edits
from buyofu_studio.progress import Progress, silent
from buyofu_studio.project import examples
from buyofu_studio.project.commands.runs import code_prefix
from buyofu_studio.project.document import Change, Document, Swap
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.teaching.regrouping import regrouped


@dataclass(frozen=True)
class Regrouping:
    tier: int
    variety: int
    groups: Mapping[Segment, int]
    matches: Mapping[int, int]  # the known code of some of the groups


def regroup(document: Document, tier: int, variety: int, progress: Progress = silent) -> Regrouping:
    """A code that a person has named, or has accepted anywhere, keeps its segments and may gain more."""
    part = document.heads[tier].part
    coded = examples.coded(document, part)
    settled = {segment.code for _, segment in examples.reviewed(coded)}
    settled |= {code.id for code in document.codes.values() if code.curated}
    loose = [s for s in document.tiers[tier].segments if not s.is_decided and s.code not in settled]
    if not loose:
        raise BuyofuError(tr("Every code here is named or reviewed, so there is nothing to regroup."))
    steps = examples.as_examples(document, ((tier, segment) for segment in loose))
    known = examples.as_examples(document, (at for at in coded if at[0] != tier or at[1].code in settled))
    groups, matches = regrouped(steps, known, part, variety, progress)
    return Regrouping(tier, variety, dict(zip(loose, groups, strict=True)), matches)


def adopt(document: Document, regrouping: Regrouping) -> Change:
    """A group keeps the letter and colour that most of it had, unless they are in use elsewhere."""
    head, present = document.heads[regrouping.tier], set(document.tiers[regrouping.tier].segments)
    groups = {segment: group for segment, group in regrouping.groups.items() if segment in present}
    codes = {group: code for group, code in regrouping.matches.items() if code in document.codes}
    uses, loose_uses = document.tally(), Counter(segment.code for segment in groups)
    free = {code for code in loose_uses if code is not None} - {
        code
        for (code, status), count in uses.items()
        if count > loose_uses[code] or status != Status.PROPOSED
    }
    for (group, code), _ in Counter((group, segment.code) for segment, group in groups.items()).most_common():
        if group not in codes and code is not None and code in free:
            codes[group] = code
            free.remove(code)
    nameless = dict.fromkeys(group for group in groups.values() if group not in codes)
    fresh = dict(zip(nameless, document.codes.fresh_codes(code_prefix(head.part)), strict=False))
    codes |= {group: code.id for group, code in fresh.items()}
    splice = edits.each(groups, lambda segment: replace(segment, code=codes[groups[segment]]))
    settings = replace(head.settings or Settings(), variety=regrouping.variety)
    recorded = Swap((head,), (replace(head, origin=json.dumps(asdict(settings))),))
    return Change(tr("Regroup the codes"), {head.id: splice}, Swap((), tuple(fresh.values())), recorded)
