"""Letting a dance's repeats decide together how they are cut.

Likely steps are tried as templates. A template's occurrences are rewarded wherever they are cut as it is, and
the first of them pays that back, so a template is worth only what it saves by coming again. Templates are
taken greedily while the best cutting gains by them: the answer is a small vocabulary that spells the dance.
"""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.cutting.lattice import best_path, best_total, hop_chances
from buyofu_studio.progress import Progress
from buyofu_studio.similarity.likeness import SAME_STEP
from buyofu_studio.similarity.occurrences import occurrences
from buyofu_studio.similarity.traces import RATE, Trace

_WINDOW = 60 * RATE  # samples that are searched at once, which keeps the cost linear
_TRIED_PER_STEP = 3
MOST_KNOWN = 24  # templates that come from other takes, or from earlier in this one
_MOST_OCCURRENCES = 64
_REWARD = 5.0  # for each second of an exact repeat, in the units of closure
_PRICE = 0.3
_KNOWN = 6.0  # for each occurrence of a step that is exactly one of the known
_SLACK, _SLIP = 3, 0.25  # samples by which an occurrence's end may move, and the share of reward that costs
_NEGLIGIBLE = 1e-5


@dataclass(frozen=True, eq=False)
class _Template:
    rows: Floats
    hops: tuple[Ints, Ints]  # of the lattice, that cut out an occurrence
    rewards: Floats
    price: float


def with_repeats(
    scores: Floats,
    places: Floats,
    trace: Trace,
    known: Sequence[Floats],
    weight: float,
    progress: Progress,
    shortest: float = 0,
) -> Floats:
    """A lattice's `scores`, raised for the hops that spell the take from few steps.

    `places` are in samples of `trace`. `known` steps, from other takes, are already paid for.
    No template has fewer samples than `shortest`.
    """
    rewarded, cuts = scores.copy(), best_path(scores)
    first, carried = 0, list(known)
    while True:
        progress(first / len(places))
        beyond = np.searchsorted(places[cuts], places[first] + _WINDOW)
        # A short remainder is taken along, as it would have little to repeat in itself.
        last = int(cuts[-1] if places[-1] < places[first] + 1.5 * _WINDOW else cuts[beyond])
        window = slice(first, last + 1)
        own, chosen = _spelled(scores[window], places[window], trace, carried, weight, shortest)
        rewarded[first + 1 : last + 1] = own[1:]
        if last == cuts[-1]:
            return rewarded
        # The last steps were cut short by the window, so the next one starts before them.
        path = first + best_path(own)
        first = int(path[-3]) if len(path) > 6 else last
        carried = list({id(rows): rows for rows in [*chosen, *carried]}.values())[:MOST_KNOWN]


def _spelled(
    scores: Floats, places: Floats, trace: Trace, known: Sequence[Floats], weight: float, shortest: float
) -> tuple[Floats, list[Floats]]:
    """One window's scores with the rewards of the templates that were chosen, and those templates."""
    if len(places) < 3:
        return scores, []
    window = round(places[0]), min(round(places[-1]), len(trace.rows))
    tried = [
        ((round(places[start]), min(round(places[end]), window[1])), 0.0)
        for start, end in _likely_steps(scores)
    ]
    # A known step is tried as this dancer does it, or the take's own templates would always fit better.
    for rows in known:
        for first, last, distance, _ in occurrences(rows, [trace], limit=SAME_STEP, most=1, between=window):
            tried.append(((first, last), _KNOWN * (1 - distance / SAME_STEP)))
    made = (
        _template(trace, own, bonus, window, places, scores.shape[1], weight)
        for own, bonus in tried
        if own[1] - own[0] >= shortest
    )
    templates = [template for template in made if template]
    rewarded, total, chosen = scores.copy(), best_total(scores), []
    # A template seldom gains by others being taken, so what it was worth before is a bound on its worth now.
    waiting = [(-np.inf, number) for number in range(len(templates))]
    while waiting:
        number = heapq.heappop(waiting)[1]
        template = templates[number]
        before = rewarded[template.hops]
        np.maximum.at(rewarded, template.hops, scores[template.hops] + template.rewards)
        # By the sample, or long templates would be taken first and leave no room for better short ones.
        worth = ((raised := best_total(rewarded)) - total - template.price) / len(template.rows)
        if worth > 0 and (not waiting or worth >= -waiting[0][0]):
            total = raised
            chosen.append(template.rows)
        else:
            rewarded[template.hops] = before
            if worth > 0:
                heapq.heappush(waiting, (-worth, number))
    return rewarded, chosen


def _likely_steps(scores: Floats) -> list[tuple[int, int]]:
    """The hops of the best path, and then the likeliest others that differ from them."""
    path, chances = best_path(scores), hop_chances(scores)
    steps = np.column_stack([path[:-1], path[1:]])
    ends, backs = np.nonzero((chances >= maximum_filter(chances, 5)) & (chances > _NEGLIGIBLE))
    for peak in np.argsort(-chances[ends, backs], kind="stable"):
        if len(steps) >= _TRIED_PER_STEP * (len(path) - 1):
            break
        step = ends[peak] - backs[peak] - 1, ends[peak]
        if np.abs(steps - step).sum(axis=1).min() > _SLACK:
            steps = np.vstack([steps, step])
    return [(start, end) for start, end in steps.tolist()]


def _template(
    trace: Trace,
    own: tuple[int, int],
    bonus: float,
    window: tuple[int, int],
    places: Floats,
    reach: int,
    weight: float,
) -> _Template | None:
    """The samples `own` as a template; None if they neither come again nor have a `bonus` for being known."""
    if not len(rows := trace.rows[slice(*own)]):
        return None
    found = occurrences(rows, [trace], limit=SAME_STEP, most=_MOST_OCCURRENCES, taken=[own], between=window)
    if not (found or bonus):
        return None
    spans, apart = np.array([*(one[:2] for one in found), own]), np.array([one.distance for one in found])
    gains = _REWARD * np.diff(spans[:-1])[:, 0] / RATE * (1 - apart / SAME_STEP)
    usual = float(gains.mean()) if found else 0
    rewards, price = weight * (np.append(gains, usual) + bonus), 0 if bonus else weight * (_PRICE + usual)
    near = (np.searchsorted(places, spans)[..., None] + np.arange(-_SLACK, _SLACK + 1)).clip(
        0, len(places) - 1
    )
    slips = ((places[near] - spans[..., None]) / _SLACK) ** 2
    starts, ends = np.broadcast_arrays(near[:, 0, :, None], near[:, 1, None, :])
    shares = 1 - _SLIP * (slips[:, 0, :, None] + slips[:, 1, None, :])
    usable = (shares > 0) & (starts < ends) & (ends - starts <= reach)
    hops = ends[usable], (ends - starts - 1)[usable]
    return _Template(rows, hops, (shares * rewards[:, None, None])[usable], price)
