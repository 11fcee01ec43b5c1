import pytest

from buyofu_studio.notation import Segment
from buyofu_studio.segmentation.limbs.joins import find_joins
from tests.segmentation.limbs.builders import tier


def test_joins_need_most_limbs_and_a_long_unknown_has_two():
    most = tier(1, 1, None, 1, 1, None, None, None, None, 1, 1, 1, length=30).segments
    one = tier(1, 1, None, 1, 1, None, None, None, None, 1, None, 1, length=30).segments
    assert find_joins([most, most, one], 30) == pytest.approx([75, 150, 270], abs=3)


@pytest.mark.parametrize(
    ("start", "end", "joins"),
    [
        (100, 170, [135]),
        (100, 180, [100, 180]),
        (100, 104, []),
        (0, 40, []),
        (260, 300, []),
        (10, 100, [100]),
    ],
)
def test_a_join_is_the_middle_or_the_ends_of_an_unknown_stretch_within_the_take(start, end, joins):
    segments = [
        Segment(*row) for row in ((0, start, 1), (start, end, None), (end, 300, 1)) if row[0] < row[1]
    ]
    assert find_joins([segments], 30) == pytest.approx(joins, abs=1)


def unknown_between(start, end):
    return [Segment(*row) for row in ((0, start, 1), (start, end, None), (end, 300, 1)) if row[0] < row[1]]


@pytest.mark.parametrize(
    ("start", "end", "joins"),
    [(15, 100, (100,)), (16, 100, (16, 100)), (200, 284, (200, 284)), (200, 285, (200,))],
)
def test_no_join_lies_within_half_a_second_of_the_takes_ends(monkeypatch, start, end, joins):
    monkeypatch.setattr("buyofu_studio.segmentation.limbs.joins.smoothed", lambda values, _: values)
    assert find_joins([unknown_between(start, end)], 30) == joins


@pytest.mark.parametrize(("frames", "count"), [(9, 0), (11, 1), (75, 1), (76, 2)])
def test_an_unknown_stretch_is_a_join_from_a_third_of_a_second_to_two_and_a_half(frames, count):
    assert len(find_joins([unknown_between(100, 100 + frames)], 30)) == count
