"""The table of segmentation methods. It is light to import: a method's code loads when it first runs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from buyofu_studio.i18n import translatable
from buyofu_studio.motion import Motion
from buyofu_studio.progress import Progress
from buyofu_studio.segmentation.proposal import Example, Proposal, ProposedTier
from buyofu_studio.segmentation.settings import Settings


@dataclass(frozen=True)
class Algorithm:
    propose: Callable[[Motion, Settings, Progress], Proposal]
    match_groups: Callable[[Motion, ProposedTier, Settings, Sequence[Example], Progress], dict[int, int]]
    # For a method whose cuts can follow steps that are known already.
    propose_like: Callable[[Motion, Settings, Progress, Sequence[Example]], Proposal] | None = None


@dataclass(frozen=True)
class Method:
    title: str
    summary: str
    load: Callable[[], Algorithm]
    reads_hands: bool = True


def _auto() -> Algorithm:
    from buyofu_studio.segmentation import auto, matching

    return Algorithm(auto.propose, matching.match_groups, auto.propose)


def _som() -> Algorithm:
    from buyofu_studio.segmentation import matching, time_ordered_som

    return Algorithm(time_ordered_som.propose, matching.match_groups)


def _limbs() -> Algorithm:
    from buyofu_studio.segmentation.limbs import method

    return Algorithm(method.propose, method.match_groups)


def _stops() -> Algorithm:
    from buyofu_studio.segmentation import stops

    return Algorithm(stops.propose, stops.match_groups)


METHODS = {
    "auto": Method(
        translatable("Automatic"),
        translatable("Cuts where the movement changes, and finds the number of segments itself. Start here."),
        _auto,
    ),
    "som": Method(
        translatable("Time-ordered SOM"),
        translatable("The published Buyo-fu method, which cuts by posture. Use it to compare with research."),
        _som,
    ),
    "limbs": Method(
        translatable("Limb by limb"),
        translatable(
            "Cuts each wrist, elbow, knee and foot where it turns back, and marks like strokes alike."
        ),
        _limbs,
        reads_hands=False,
    ),
    "stops": Method(
        translatable("Stops"),
        translatable("Cuts where the whole body, or a part that you choose, slows to a stop."),
        _stops,
    ),
}
