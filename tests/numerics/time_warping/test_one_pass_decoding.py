from functools import cache

import numpy as np
import pytest

from buyofu_studio.numerics.arrays import unit
from buyofu_studio.numerics.time_warping.one_pass_decoding import decode
from buyofu_studio.numerics.time_warping.subsequence_dtw import BEND


def cheapest_chain(sequence, templates, filler, entry):
    """By trying every last link, each warped by the plain recurrence."""
    costs = [1 - sequence @ template.T for template in templates]

    @cache
    def warped(template, start, sample, state):
        own = costs[template]
        if sample < start or state < 0 or (state == 0 and sample > start):
            return np.inf
        if sample == start:
            return np.inf if state else own[sample, 0]
        return min(
            warped(template, start, sample - 1, state - 1) + own[sample, state],
            warped(template, start, sample - 2, state - 1) + own[sample - 1 : sample + 1, state].sum() + BEND,
            warped(template, start, sample - 1, state - 2) + own[sample, state - 1 : state + 1].mean() + BEND,
        )

    chains = [(0, [])]
    for end in range(1, len(sequence) + 1):
        links = [
            (cost + entry + warped(n, start, end - 1, len(template) - 1), [*chain, (start, end, n)])
            for start, (cost, chain) in enumerate(chains)
            for n, template in enumerate(templates)
        ]
        chains.append(min((chains[-1][0] + filler, chains[-1][1]), *links))
    return chains[-1][1]


@pytest.mark.parametrize("seed", range(10))
def test_the_chain_is_the_cheapest_of_all(seed):
    rows = unit(np.random.default_rng(seed).normal(size=(42, 2)))
    sequence, *templates = np.split(rows, [30, 33, 37])
    assert decode(sequence, templates, 0.7, 0.3) == cheapest_chain(sequence, templates, 0.7, 0.3)


def test_a_link_covers_its_template_and_leaves_the_filler_on_either_side():
    a, b, other = np.eye(3)
    assert decode(np.array([other, other, a, b, other]), [np.array([a, b])], 0.3, 0.1) == [(2, 4, 0)]
