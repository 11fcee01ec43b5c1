"""How unlike two stretches of movement are, whatever their length and wherever in a cycle they start."""

from collections.abc import Sequence

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.features import bone_directions, flat, velocity
from buyofu_studio.motion.track import track_of
from buyofu_studio.numerics import dtw
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress, nth_of, silent

_RATE = 10.0
_PROBE = 10
_MOST_PROBES = 8


def passages(motion: Motion, spans: Sequence[tuple[int, int]], progress: Progress = silent) -> list[Floats]:
    """The `(samples, features)` description of each span of frames."""
    pose = flat(bone_directions(track_of(motion, _RATE, progress)))
    features = np.hstack([pose, 0.2 * velocity(pose, _RATE)])
    bounds = np.rint(np.array(spans) * _RATE / motion.fps).astype(int)
    return [features[min(start, len(features) - 1) : max(end, start + 1)][:120] for start, end in bounds]


def unlikeness(these: Sequence[Floats], those: Sequence[Floats], progress: Progress = silent) -> Floats:
    there = _misfit(these, those, nth_of(progress, 0, 2))
    back = there if these is those else _misfit(those, these, nth_of(progress, 1, 2))
    return (there + back.T) / 2


def _misfit(these: Sequence[Floats], those: Sequence[Floats], progress: Progress) -> Floats:
    probes = [_probes(passage) for passage in these]
    queries = [probe for own in probes for probe in own]
    costs = dtw.between(queries, those, anywhere=True, progress=progress)
    costs /= np.array([len(query) for query in queries])[:, None]
    counts = np.array([len(own) for own in probes])
    misfit: Floats = np.add.reduceat(costs, np.cumsum(counts) - counts) / counts[:, None]
    return misfit


def _probes(passage: Floats) -> list[Floats]:
    pieces = np.array_split(passage, max(1, round(len(passage) / _PROBE)))
    return [pieces[index] for index in spread_indices(len(pieces), _MOST_PROBES)]
