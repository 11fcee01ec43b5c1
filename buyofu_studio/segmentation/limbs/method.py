"""The method `limbs`: cutting each limb's path into strokes, and giving like strokes one symbol."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from buyofu_studio.motion import Motion
from buyofu_studio.progress import Progress, nth_of, silent, within
from buyofu_studio.segmentation.limbs.paths import Bounds, Paths, paths_of
from buyofu_studio.segmentation.limbs.strokes import Strokes
from buyofu_studio.segmentation.limbs.symbols import alphabet_of, sort_strokes
from buyofu_studio.segmentation.limbs.variant import variant_of
from buyofu_studio.segmentation.proposal import Example, Proposal, ProposedTier, Span
from buyofu_studio.segmentation.settings import Settings


def propose(motion: Motion, settings: Settings, progress: Progress = silent) -> Proposal:
    """A gapless tier for each wrist, elbow, knee and foot. Raises `BuyofuError` if the take has none."""
    paths = paths_of(motion, variant_of(settings), within(progress, 0, 0.2))
    parts, sorting = paths.limb_parts(), within(progress, 0.2, 1)
    tiers = []
    for index, part in enumerate(parts):
        bounds = paths.cut(part, settings.shortest, settings.count)
        tiers.append(sorted_tier(paths, part, bounds, settings, nth_of(sorting, index, len(parts))))
    return Proposal(settings, tuple(tiers))


def sorted_tier(
    paths: Paths, part: str, bounds: Sequence[Bounds], settings: Settings, progress: Progress
) -> ProposedTier:
    """These stretches, grouped by the path that `part` draws in each."""
    strokes = Strokes.of(paths.strokes(part, bounds), paths.variant)
    symbols, confidence = sort_strokes(strokes, settings.threshold or strokes.threshold(), progress)
    spans = (
        Span(start, end, int(symbol), round(float(trust), 3))
        for (start, end), symbol, trust in zip(bounds, symbols, confidence, strict=True)
    )
    return ProposedTier(tuple(spans), part)


def match_groups(
    motion: Motion,
    tier: ProposedTier,
    settings: Settings,
    examples: Sequence[Example],
    progress: Progress = silent,
) -> dict[int, int]:
    """The code of each group in which most strokes are known: the one that they are most often read as.

    `examples` are stretches of tiers about the same part, in any take.
    """
    variant = variant_of(settings)
    alphabet = alphabet_of(examples, tier.part, settings.threshold, variant, within(progress, 0, 0.4))
    paths = paths_of(motion, variant, within(progress, 0.4, 0.5))
    if alphabet is None or not tier.spans or not paths.has(tier.part):
        return {}
    strokes = Strokes.of(paths.strokes(tier.part, [(span.start, span.end) for span in tier.spans]), variant)
    readings: dict[int, list[int | None]] = defaultdict(list)
    for span, code in zip(tier.spans, alphabet.read(strokes, within(progress, 0.5, 1))[0], strict=True):
        readings[span.group].append(code)
    return {
        group: Counter(code for code in codes if code is not None).most_common(1)[0][0]
        for group, codes in readings.items()
        if 2 * codes.count(None) <= len(codes)
    }
