"""Automatic indexing: reading a new take with the symbols and movements of known ones."""

from collections.abc import Iterable, Sequence

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.notation import Segment
from buyofu_studio.progress import Progress, nth_of, silent, within
from buyofu_studio.segmentation.limbs.joins import find_joins
from buyofu_studio.segmentation.limbs.known import Indexing, KnownTake
from buyofu_studio.segmentation.limbs.paths import Paths, paths_of
from buyofu_studio.segmentation.limbs.recognition import SymbolTables
from buyofu_studio.segmentation.limbs.strokes import Strokes
from buyofu_studio.segmentation.limbs.symbols import Alphabet, alphabet_of
from buyofu_studio.segmentation.limbs.transitions import TransitionGraph
from buyofu_studio.segmentation.limbs.variant import variant_of
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.segmentation.settings import Settings

__all__ = ["Indexing", "KnownTake", "index_take"]

_REGIONS = ("whole_body", "upper_body", "lower_body")


def index_take(
    motion: Motion,
    known: Sequence[KnownTake],
    settings: Settings,
    progress: Progress = silent,
) -> Indexing:
    """Symbols for each limb that has known ones, the joins between movements, and the movements.

    Raises `BuyofuError` if the take has no limbs, or none of them has a known symbol.
    """
    variant = variant_of(settings)
    paths = paths_of(motion, variant, within(progress, 0, 0.2))
    parts, read, symbols = paths.limb_parts(), {}, {}
    for index, part in enumerate(parts):
        step = nth_of(within(progress, 0.2, 0.9), index, len(parts))
        examples = _examples(known, part)
        if alphabet := alphabet_of(examples, part, settings.threshold, variant, within(step, 0, 0.5)):
            read[part] = _read(paths, part, settings, alphabet, within(step, 0.5, 1))
            graph = TransitionGraph(take.symbols[part] for take in known if part in take.symbols)
            symbols[part] = graph.repaired(read[part])
    if not symbols:
        raise BuyofuError(tr("No limb has symbols yet. First cut another take limb by limb."))
    joins, tables, movements = find_joins(symbols.values(), motion.fps), SymbolTables(known), {}
    for index, region in enumerate(_REGIONS):
        progress(0.9 + 0.1 * index / len(_REGIONS))
        own = {part: tier for part, tier in symbols.items() if part in PARTS[region].roles}
        movements[region] = (
            tables.recognise(own, joins, motion.fps, table_cuts=variant.table_cuts)
            if own
            else (Segment(0, len(motion), None, confidence=0),)
        )
    progress(1)
    return Indexing(symbols, _known_share(read.values()), _known_share(symbols.values()), joins, movements)


def _examples(known: Sequence[KnownTake], part: str) -> list[Example]:
    return [
        Example(take.motion, segment.start, segment.end, segment.shown_code)
        for take in known
        if part in take.symbols
        for segment in take.symbols[part].segments
        if segment.shown_code is not None
    ]


def _read(
    paths: Paths, part: str, settings: Settings, alphabet: Alphabet, progress: Progress
) -> tuple[Segment, ...]:
    bounds = paths.cut(part, settings.shortest)
    strokes = Strokes.of(paths.strokes(part, bounds), paths.variant)
    return tuple(
        Segment(start, end, code, confidence=round(float(trust), 3))
        for (start, end), code, trust in zip(bounds, *alphabet.read(strokes, progress), strict=True)
    )


def _known_share(tiers: Iterable[Sequence[Segment]]) -> float:
    known = [segment.code is not None for tier in tiers for segment in tier]
    return sum(known) / len(known)
