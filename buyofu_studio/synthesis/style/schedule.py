"""What a mix means at each key of a pair: every part's ratios, and the frame at which the key comes."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.interpolation import brackets, lerp, rows_at
from buyofu_studio.synthesis.style.anatomy import LEGS, PART_NUMBERS, PELVIS
from buyofu_studio.synthesis.style.mix import LEAST_RATIO, MOST_RATIO, Mix

if TYPE_CHECKING:
    from buyofu_studio.synthesis.style.pairing import Pair

_FREE_PARTS = ("left_arm", "right_arm", "head")  # they carry no weight
_LEAST_SPAN = 0.75  # of the quicker dancer's, however far beyond that dancer the timing goes
_SQUEEZE = 0.5  # what is left of a span whose stops would have changed places
_MOST_LAG = 0.3  # of the time to the next key


class Schedule:
    """A *place* is a moment counted in keys: 2.5 is halfway from the third key to the fourth."""

    def __init__(self, pair: "Pair", mix: Mix) -> None:
        self._pair, self._mix = pair, mix
        self._keys = pair.split[0].keys, pair.split[1].keys
        self._timing, self._pose, self._style = (
            mix.ratio if ratio is None else ratio for ratio in (mix.timing, mix.pose, mix.style)
        )
        self._even = self._even_frames(self._timing)
        by_stop = self._with_set(np.zeros(len(pair.anchors)), mix.stops)
        self.frames = self._moved(self._even, by_stop)
        self._own_frames: dict[int, Floats] = {}
        # By part and key: how far the ratios depart from those of the whole mix.
        self._departures = np.zeros((PELVIS + 1, len(self.frames)), np.float32)
        if mix.stops:
            self._departures[:] = self._at_keys(by_stop)
        for part in mix.parts.keys() | mix.part_stops.keys():
            self._set_apart(part, by_stop)
        self._departures[PELVIS] = (self._departures[LEGS[0]] + self._departures[LEGS[1]]) / 2

    def places(self, frames: Floats) -> Floats:
        """`(frames, parts and pelvis)`. A part with a ratio of its own may lead or lag."""
        numbers = np.arange(len(self.frames), dtype=float)
        places = np.repeat(np.interp(frames, self.frames, numbers)[:, None], PELVIS + 1, axis=1)
        for part, own in self._own_frames.items():
            places[:, part] = np.interp(frames, own, numbers)
        # Only the frames around these are looked at, so that a long take costs no more.
        keys = self._keys[0]
        around = np.arange(keys[int(places.min())], keys[min(int(places.max()) + 1, len(keys) - 1)] + 1.0)
        in_a, in_time = self._paced(around)
        paced: Floats = np.interp(places, in_time, in_a)
        return paced

    def frames_of(self, frames_a: Floats) -> Floats:
        """The whole body's frames at these of A."""
        return rows_at(self.frames, self._paced(np.clip(frames_a, 0, self._keys[0][-1]))[1])

    def pose_ratios(self, keys: Ints, parts: Ints | int) -> Floats:
        return _bounded(np.float32(self._pose) + self._departures[parts, keys])

    def ratios(self, places: Floats, parts: Ints | int) -> Floats:
        """`(..., 2)`: the ratios of pose and of style between keys."""
        before, share = brackets(places, len(self.frames))
        departures = lerp(self._departures[parts, before], self._departures[parts, before + 1], share)
        return _bounded(departures[..., None] + np.array([self._pose, self._style], np.float32))

    def _paced(self, frames_a: Floats) -> tuple[Floats, Floats]:
        """Their places, and where those come in the blend's time, to which each dancer's pace contributes."""
        keys_a, keys_b = self._keys
        places = np.interp(frames_a, keys_a, np.arange(len(keys_a)))
        span, ratio = brackets(places, len(keys_a))[0], min(max(self._timing, 0), 1)
        of_a, of_b = (
            (1 - ratio) * (keys_a[span + 1] - keys_a[span]),
            ratio * (keys_b[span + 1] - keys_b[span]),
        )
        return places, places + rows_at(self._pair.leads, frames_a) * of_b / (of_a + of_b)

    def _set_apart(self, part: str, by_stop: Floats) -> None:
        mix, number = self._mix, PART_NUMBERS[part]
        throughout = mix.parts.get(part, mix.ratio) - mix.ratio
        departures = self._with_set(by_stop + throughout, mix.at_stops(part))
        self._departures[number] = self._at_keys(departures)
        if self._pair.method.as_published:
            even = self._even_frames(float(_bounded(np.array(self._timing + throughout))))
            self._own_frames[number] = self._moved(even * self._even[-1] / even[-1], departures - throughout)
        elif part in _FREE_PARTS:
            self._own_frames[number] = self._lagging(
                self._moved(self._even, departures - throughout), throughout
            )

    def _with_set(self, departures: Floats, ratios: Mapping[int, float]) -> Floats:
        """For each anchor. A ratio at a frame that is no longer a stop is passed over."""
        if ratios:
            frames = self._pair.origins[0].frames[self._pair.anchors[:, 0]]
            found = np.isin(frames, list(ratios))
            departures[found] = [ratios[frame] - self._mix.ratio for frame in frames[found].tolist()]
        return departures

    def _at_keys(self, at_anchors: Floats) -> Floats:
        return np.interp(self._keys[0], self._pair.anchors[:, 0], at_anchors)

    def _even_frames(self, ratio: float) -> Floats:
        """The keys' frames at one ratio throughout, ending on a whole frame."""
        spans_a, spans_b = (np.diff(keys).astype(float) for keys in self._keys)
        spans, quicker = lerp(spans_a, spans_b, ratio), np.minimum(spans_a, spans_b)
        if self._pair.method.as_published:
            spans = np.where(spans > 0, spans, _SQUEEZE * quicker)
        else:
            spans = np.maximum(spans, _LEAST_SPAN * quicker)
        frames = np.append(0, spans.cumsum())
        whole: Floats = frames * (max(round(frames[-1]), 1) / frames[-1])
        return whole

    def _moved(self, frames: Floats, departures: Floats) -> Floats:
        """The keys' `frames`, once each stop has gone by its departure from its time in A to that in B."""
        if not departures.any():
            return frames
        anchors = self._pair.anchors
        stops = frames[np.searchsorted(self._keys[0], anchors[:, 0])]
        moves = (_bounded(self._timing + departures) - self._timing) * (anchors[:, 1] - anchors[:, 0])
        moves[-1] = 0
        return np.interp(frames, stops, _in_order(stops + moves, _SQUEEZE * np.diff(stops)))

    def _lagging(self, frames: Floats, departure: float) -> Floats:
        """A key comes late as far as B's does between its two neighbours, whatever B's tempo."""
        in_a, in_b = (np.diff(keys)[:-1] / (keys[2:] - keys[:-2]) for keys in self._keys)
        lags, spans = np.clip((in_b - in_a) * departure, -_MOST_LAG, _MOST_LAG), np.diff(frames)
        lagging: Floats = frames + np.pad(lags * np.where(lags > 0, spans[1:], spans[:-1]), 1)
        return lagging


def _bounded(ratios: Floats) -> Floats:
    return np.minimum(np.maximum(ratios, LEAST_RATIO), MOST_RATIO)


def _in_order(frames: Floats, least_spans: Floats) -> Floats:
    """Frames that are in order stay. Those that are not give way to each other, between the same two ends."""
    spans = np.diff(frames)
    needed = np.append(0, np.where(spans > 0, np.minimum(spans, least_spans), least_spans).cumsum())
    spare = np.clip(frames - needed, 0, frames[-1] - needed[-1])
    ordered: Floats = needed + (np.maximum.accumulate(spare) + np.minimum.accumulate(spare[::-1])[::-1]) / 2
    return ordered
