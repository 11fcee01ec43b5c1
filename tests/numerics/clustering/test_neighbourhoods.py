import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.numerics.clustering.neighbourhoods import neighbourhoods


@given(st.integers(1, 200), st.integers(1, 20), st.booleans())
def test_neighbourhoods_hold_every_row_once(size, most, identical):
    sets = neighbourhoods(np.random.default_rng(size).normal(size=(size, 3)) * (not identical), most)
    assert sorted(np.concatenate(sets)) == list(range(size))
    assert all(0 < len(rows) <= most for rows in sets)


def test_neighbourhoods_part_between_clusters():
    kinds = np.arange(90) % 3
    points = 10 * kinds[:, None] + np.random.default_rng(0).normal(size=(90, 2))
    assert sorted(kinds[rows].tolist() for rows in neighbourhoods(points, 32)) == [[n] * 30 for n in range(3)]


def test_neighbourhoods_part_at_the_widest_gap_that_leaves_a_quarter_on_each_side():
    def sizes(*places):
        return [len(rows) for rows in neighbourhoods(np.array(places, float)[:, None], 7)]

    assert sizes(-50, 0, 5, 6, 7, 8, 9, 99) == [2, 6]
    assert sizes(-50, 0, 1, 2, 3, 4, 9, 99) == [6, 2]
    assert sizes(0, 1, 2, 3, 4, 5, 6) == [7]
