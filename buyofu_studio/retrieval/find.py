"""Finding the other occurrences of a stretch of motion."""

from collections.abc import Sequence
from dataclasses import dataclass

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.progress import Progress, nth_of, silent, within
from buyofu_studio.similarity.likeness import likeness_at
from buyofu_studio.similarity.occurrences import Occurrence, occurrences
from buyofu_studio.similarity.traces import RATE, can_compare, trace_of


@dataclass(frozen=True)
class Match:
    """Frames `start` to `end`, end exclusive, that resemble an example."""

    start: int
    end: int
    distance: float
    mirrored: bool

    @property
    def likeness(self) -> float:
        return likeness_at(self.distance)


def find_similar(
    source: Motion,
    start: int,
    end: int,
    takes: Sequence[Motion],
    top: int,
    *,
    part: str = WHOLE_BODY,
    mirrored: bool = False,
    progress: Progress = silent,
) -> list[list[Match]]:
    """For each take, up to `top` stretches like frames `start` to `end` of `source`, best first.

    With `mirrored` the mirror image counts too. The example is no match for itself, and a take that
    `can_compare` refuses has none.
    """
    check_stretch(source, start, end)
    own = trace_of(source, part, progress=within(progress, 0, 0.1))
    first, last = own.samples(start, end)
    # With the overlap that any two occurrences may have, a match covers under half of the example.
    core = first + (last - first) // 5, last - (last - first) // 5
    found: list[list[Match]] = []
    for index, take in enumerate(takes):
        step = nth_of(within(progress, 0.1, 1), index, len(takes))
        sides = [
            side
            for side in ((False, True) if mirrored else (False,))
            if can_compare(source, take, part, side, within(step, 0, 0.6))
        ]
        traces, taken = [trace_of(take, part, side) for side in sides], [core] if take is source else []
        fits = occurrences(own.rows[first:last], traces, most=top, taken=taken, progress=within(step, 0.6, 1))
        found.append(
            [
                Match(*_frames(fit, own.remainders(start, end), take), fit.distance, sides[fit.trace])
                for fit in fits
            ]
        )
    return found


def _frames(fit: Occurrence, remainders: tuple[float, float], take: Motion) -> tuple[int, int]:
    start, end = (
        round((edge + part) * take.fps / RATE) for edge, part in zip(fit[:2], remainders, strict=True)
    )
    start = min(max(start, 0), len(take) - 1)
    return start, min(max(end, start + 1), len(take))


def check_stretch(source: Motion, start: int, end: int) -> None:
    if not 0 <= start < end <= len(source):
        raise BuyofuError(
            tr(
                "Frames {start} to {end} are not a stretch of this take, which has {frames} frames.",
                start=start,
                end=end,
                frames=len(source),
            )
        )
