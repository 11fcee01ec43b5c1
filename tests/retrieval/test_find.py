import gc
import weakref
from itertools import combinations

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import BuyofuError
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.retrieval.find import find_similar
from buyofu_studio.similarity.traces import trace_of
from tests.retrieval.figures import ODD_TAKES, lone_point, markers
from tests.support import dancers

WOMAN, MAN = dancers()
START, END, NAME = WOMAN.steps[1]


def spans(matches):
    return np.array(sorted((match.start, match.end) for match in matches))


def occurrences(dancer):
    return np.array([step[:2] for step in dancer.steps if step[2] == NAME])


def test_the_likely_matches_are_the_other_occurrences_on_both_skeletons():
    own, other = find_similar(WOMAN.motion, START, END, [WOMAN.motion, MAN.motion], 10)
    assert spans(m for m in own if m.likeness >= 0.5) == pytest.approx(occurrences(WOMAN)[1:], abs=9)
    assert spans(m for m in other if m.likeness >= 0.5) == pytest.approx(occurrences(MAN), abs=9)


def test_matches_come_best_first_and_keep_clear_of_each_other_and_the_example():
    [matches] = find_similar(WOMAN.motion, START, END, [WOMAN.motion], 1000)
    assert [match.distance for match in matches] == sorted(match.distance for match in matches)
    for (a, b), (c, d) in combinations(spans(matches), 2):
        assert min(b, d) - max(a, c) <= min(b - a, d - c) / 4
    assert max(min(END, end) - max(START, start) for start, end in spans(matches)) < (END - START) / 2


@pytest.mark.parametrize("speed", [0.6, 1.6])
def test_other_tempos_rates_and_facings(speed):
    retimed = MAN.motion.at(np.arange(0, len(MAN.motion) - 1, 2 * speed), 30)
    take = markers(retimed, Rotation.from_euler("y", 130, degrees=True).as_matrix())
    [matches] = find_similar(WOMAN.motion, START, END, [take], 4)
    assert spans(matches) * 2 * speed == pytest.approx(occurrences(MAN), abs=15)
    assert min(match.likeness for match in matches) > 0.5


@pytest.mark.parametrize("part", PARTS)
def test_the_mirror_image_is_found_only_on_request(part):
    take = markers(WOMAN.motion, np.diag([-1, 1, 1]))
    [[plain]], [[mirrored]] = (
        find_similar(WOMAN.motion, START, END, [take], 1, part=part, mirrored=on) for on in (False, True)
    )
    assert (mirrored.start, mirrored.end, mirrored.mirrored) == (START, END, True)
    assert mirrored.distance < 1e-4 < plain.distance
    assert not plain.mirrored


@pytest.mark.parametrize("name", ODD_TAKES)
def test_odd_takes_give_matches_that_lie_within_them(name):
    take = ODD_TAKES[name]()
    for source, end in ((take, 1), (take, len(take)), (WOMAN.motion, 100)):
        for match in find_similar(source, 0, end, [take], 5, mirrored=True)[0]:
            assert 0 <= match.start < match.end <= len(take)
            assert 0 <= match.likeness <= 1


def test_a_figure_without_limbs_is_compared_only_with_its_like():
    point = lone_point()
    [match], human = find_similar(point, 60, 120, [point, WOMAN.motion], 1)
    assert (match.start % 60, match.end - match.start, human) == (0, 60, [])
    with pytest.raises(BuyofuError, match="not found"):
        find_similar(point, 0, 60, [point], 1, part="left_arm")


@pytest.mark.parametrize(("start", "end"), [(-1, 5), (5, 5), (0, 10**6)])
def test_an_example_outside_its_take_is_refused(start, end):
    with pytest.raises(BuyofuError, match="not a stretch"):
        find_similar(WOMAN.motion, start, end, [MAN.motion], 1)


def test_features_are_kept_only_while_the_take_lives():
    take = lone_point()
    kept = weakref.ref(trace_of(take, "whole_body"))
    assert trace_of(take, "whole_body") is kept()
    del take
    gc.collect()
    assert kept() is None
