"""The average of several performances of one dance, as a dancer of its own."""

from collections.abc import Callable, Sequence

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress, nth_of, silent, within
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.mix import CodedStep, Mix
from buyofu_studio.synthesis.style.pairing import pair_up

Performance = tuple[str, Motion, Sequence[CodedStep]]  # the name is for errors


def average(
    performances: Sequence[Performance], progress: Progress = silent
) -> tuple[Motion, Callable[[Floats], Floats]]:
    """The average, with the first one's steps, skeleton and rate; and where that one's frames fall in it.

    Each performance in turn is blended in by its share of those so far, so all weigh the same.
    Raises `BuyofuError` for one that is not the same dance.
    """
    (_, mean, steps), *others = performances
    frames, moved = np.arange(len(mean) + 1.0), np.arange(len(mean) + 1.0)
    for index, (name, motion, own_steps) in enumerate(others):
        report = nth_of(progress, index, len(others))
        so_far = [(round(moved[start]), round(moved[end]), code) for start, end, code in steps]
        try:
            pair = pair_up(mean, motion, progress=within(report, 0, 0.8), steps=(so_far, own_steps))
        except BuyofuError as error:
            raise BuyofuError(tr("{take}: {message}", take=name, message=error)) from error
        if pair.alignment.warning:
            raise BuyofuError(tr("“{name}” does not look like the same dance as the others.", name=name))
        blend = Blend(pair, Mix(1 / (index + 2)))
        mean = blend.render(within(report, 0.8, 1))
        moved = np.append(blend.frame_of(moved[:-1]), len(mean))
    return mean, lambda asked: np.interp(asked, frames, moved)
