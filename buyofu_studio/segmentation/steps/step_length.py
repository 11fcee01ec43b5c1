"""Finding from the dance itself about how long its steps are."""

import numpy as np

from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.segmentation.settings import LEVELS
from buyofu_studio.segmentation.steps.cues import Kinetics
from buyofu_studio.segmentation.steps.rhythm import Metre

_QUICKEST, _SLOWEST = 0.75, 3.2  # seconds
_ROUGHLY = 1.25
_CLEAR = 0.4  # the least correlation of a dance with itself that counts as a period
_AS_CLEAR = 0.8  # of the best, at which a shorter period is preferred to its multiple


def step_length(kinetics: Kinetics, metre: Metre) -> float:
    """Seconds from stop to stop, or else after which the dance recurs, or else that most dance steps last."""
    if kinetics.swells.clearness >= 0.5:
        return float(np.clip(kinetics.swells.samples / kinetics.rate, _QUICKEST, _SLOWEST))
    return _period(metre.recurrence, kinetics.rate) or LEVELS["step"]


def doubled(seconds: float, metre: Metre, rate: float) -> float:
    """Twice `seconds`, corrected to the time after which the dance recurs best thereabouts."""
    lags = np.arange(round(2 * seconds * rate / _ROUGHLY), round(2 * seconds * rate * _ROUGHLY) + 1)
    return float(lags[metre.recurrence[lags].argmax()] / rate)


def _period(recurrence: Floats, rate: float) -> float | None:
    lags = np.arange(max(round(_QUICKEST * rate), 1), min(round(_SLOWEST * rate), len(recurrence) - 1))
    peaks = lags[(recurrence[lags] >= recurrence[lags - 1]) & (recurrence[lags] > recurrence[lags + 1])]
    clear = peaks[recurrence[peaks] >= max(_CLEAR, _AS_CLEAR * recurrence[peaks].max(initial=0))]
    return float(clear[0] / rate) if len(clear) else None
