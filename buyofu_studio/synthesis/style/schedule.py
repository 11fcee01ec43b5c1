"""What a mix means at each key of a pair: every part's ratios, and the frame at which the key comes."""

from typing import TYPE_CHECKING

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.interpolation import lerp
from buyofu_studio.synthesis.style.anatomy import PART_NUMBERS, PELVIS
from buyofu_studio.synthesis.style.mix import BLEND_PARTS, LEAST_RATIO, MOST_RATIO, Mix

if TYPE_CHECKING:
    from buyofu_studio.synthesis.style.pairing import Pair

LEGS = np.array([PART_NUMBERS["left_leg"], PART_NUMBERS["right_leg"]])
_FREE_PARTS = [PART_NUMBERS[part] for part in ("left_arm", "right_arm", "head")]  # they carry no weight
_LEAST_SPAN = 0.75  # of the quicker dancer's, however far beyond that dancer the timing goes
_MOST_LAG = 0.3  # of the time to the next key


class Schedule:
    """A *place* is a moment counted in keys: 2.5 is halfway from the third key to the fourth."""

    def __init__(self, pair: "Pair", mix: Mix) -> None:
        self._keys = pair.split[0].keys, pair.split[1].keys
        self._by_key = _departures_by_key(pair.anchors[:, 0], self._keys[0], mix)
        by_part = np.array([mix.parts.get(part, mix.ratio) - mix.ratio for part in BLEND_PARTS])
        self._by_part = np.append(by_part, by_part[LEGS].mean())
        timing, self._pose, self._style = (
            mix.ratio if ratio is None else ratio for ratio in (mix.timing, mix.pose, mix.style)
        )
        self.frames = _key_frames(*self._keys, _bounded(timing + self._by_key))

    def places(self, frames: Floats) -> Floats:
        """`(frames, parts and pelvis)`. An arm or the head with a ratio of its own leads or lags."""
        numbers = np.arange(len(self.frames), dtype=float)
        places = np.repeat(np.interp(frames, self.frames, numbers)[:, None], PELVIS + 1, axis=1)
        if self._by_part[_FREE_PARTS].any():
            # Only the keys around these frames are looked at, so that a long take costs no more.
            before = np.minimum(places[:, 0].astype(int), len(numbers) - 2)
            share = places[:, :1] - before[:, None]
            places[:, _FREE_PARTS] -= lerp(self._lags(before), self._lags(before + 1), share)
        return places

    def pose_ratios(self, keys: Ints, parts: Ints | int) -> Floats:
        return _bounded(self._pose + self._by_key[keys] + self._by_part[parts]).astype(np.float32)

    def ratios(self, places: Floats, parts: Ints | int) -> Floats:
        """`(..., 2)`: the ratios of pose and of style between keys."""
        departures = np.interp(places, np.arange(len(self._by_key)), self._by_key) + self._by_part[parts]
        return _bounded(departures[..., None] + (self._pose, self._style)).astype(np.float32)

    def _lags(self, keys: Ints) -> Floats:
        """`(keys, free parts)`: by what share of a span each part is late at these keys."""
        around = np.clip(keys + np.array([[-1], [0], [1]]), 0, len(self.frames) - 1)
        in_a, in_b = ((own[1] - own[0]) / (own[2] - own[0]) for own in (take[around] for take in self._keys))
        lags: Floats = (in_b - in_a)[:, None] * self._by_part[_FREE_PARTS]
        return np.clip(lags, -_MOST_LAG, _MOST_LAG)


def _bounded(ratios: Floats) -> Floats:
    return np.minimum(np.maximum(ratios, LEAST_RATIO), MOST_RATIO)


def _departures_by_key(anchors: Ints, keys: Ints, mix: Mix) -> Floats:
    """A ratio at a frame that is no longer a stop is passed over."""
    if not mix.stops:
        return np.zeros(len(keys))
    frames, ratios = np.array(list(mix.stops)), np.array(list(mix.stops.values()))
    numbers = np.minimum(np.searchsorted(anchors, frames), len(anchors) - 1)
    departures, found = np.zeros(len(anchors)), anchors[numbers] == frames
    departures[numbers[found]] = ratios[found] - mix.ratio
    return np.interp(keys, anchors, departures)


def _key_frames(keys_a: Ints, keys_b: Ints, ratios: Floats) -> Floats:
    spans_a, spans_b = np.diff(keys_a).astype(float), np.diff(keys_b).astype(float)
    spans = lerp(spans_a, spans_b, (ratios[:-1] + ratios[1:]) / 2)
    frames = np.append(0, np.maximum(spans, _LEAST_SPAN * np.minimum(spans_a, spans_b)).cumsum())
    whole: Floats = frames * (max(round(frames[-1]), 1) / frames[-1])
    return whole
