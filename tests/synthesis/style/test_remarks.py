from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest

from buyofu_studio.synthesis.style.mix import Method
from buyofu_studio.synthesis.style.pairing import Spare, pair_up
from buyofu_studio.synthesis.style.remarks import Remark, remarks, spares_in_words
from tests.synthesis.blends import (
    matched_at,
)
from tests.synthesis.figures import (
    figure,
    rod,
    swung,
)

NAMES = "Master", "Pupil"


def still(frames):
    return rod(np.zeros((frames, 3)))


def with_spares(pair, *spares):
    """All that is read of a pair, with these as its spare steps."""
    return SimpleNamespace(**vars(pair), spares=spares)


def test_a_remark_says_who_is_early_and_which_part_differs():
    master = figure(150, LeftArm=swung(30, 75, 120))
    pupil = figure(
        150, LeftArm=swung(30, 66, 120), RightUpLeg=(np.arange(150) >= 100)[:, None] * [0.35, 0, 0]
    )
    found = remarks(
        pair_up(master, pupil, Method(by_steps=False)), [(20, 40, "a"), (65, 85, "b"), (110, 130, "c")]
    )
    assert [remark.late for remark in found] == pytest.approx([0, -0.3, 0], abs=0.04)
    assert found[0].in_words(NAMES) == "They keep time. Their shapes agree."
    assert found[1].in_words(NAMES).startswith("Pupil is 0.")
    assert found[2].in_words(NAMES) == "They keep time. Right leg differs most, by 20°."
    assert Remark(0, 9, "", late=0.2).in_words(NAMES).startswith("Master is 0.20 s early.")


@pytest.mark.parametrize(
    ("remark", "words"),
    [
        ({"only": 0, "late": 1}, "Only Master dances this."),
        ({"only": 1}, "Only Pupil dances this."),
        ({}, "They keep time. Their shapes agree."),
        ({"late": -0.049, "part": "head", "degrees": 4.9}, "They keep time. Their shapes agree."),
        ({"late": 0.05}, "Master is 0.05 s early. Their shapes agree."),
        ({"late": -0.5, "part": "head", "degrees": 5}, "Pupil is 0.50 s early. Head differs most, by 5°."),
    ],
)
def test_only_what_is_worth_a_word_is_said(remark, words):
    assert Remark(0, 9, "", **remark).in_words(NAMES) == words


def test_lateness_and_angle_are_means_over_the_frames_of_a_step():
    """B gains a frame on its overall tempo with each of A's first 24, and nods a degree a frame."""
    b = figure(121, Neck=np.radians(np.outer(range(121), [1, 0, 0])))
    (remark,) = remarks(matched_at(figure(61), b, [(24, 72)]), [(2, 14, "nod")])
    assert remark == Remark(
        2, 14, "nod", None, pytest.approx(7.5 / 30), "head", pytest.approx(22.5, abs=0.01)
    )


@pytest.mark.parametrize(
    ("stops", "edges"),
    [([44, 45, 89, 90, 135], [0, 45, 90, 135, 180]), ([50, 136], [0, 50, 180]), ([], [0, 180])],
)
def test_without_steps_a_remark_is_about_a_second_and_a_half_at_least(stops, edges):
    found = remarks(matched_at(still(180), still(180), [(frame, frame) for frame in stops]))
    assert [(remark.start, remark.end) for remark in found] == list(pairwise(edges))


def test_a_step_is_one_dancers_alone_if_most_of_it_is_spare():
    pair = with_spares(matched_at(still(60), still(60)), Spare(0, 9, 30, 9), Spare(1, 45, 55, 20))
    found = remarks(pair, [(0, 20, "a"), (20, 40, "b"), (40, 60, "c")])
    assert [(one.start, one.end, one.only) for one in found] == [
        (0, 20, 0),
        (20, 20, 1),
        (20, 40, None),
        (40, 60, None),
    ]


def test_dancers_with_the_same_steps_need_no_words():
    assert spares_in_words(matched_at(still(9), still(9)), NAMES) == ""


@pytest.mark.parametrize(
    ("last", "opening"), [(108, ""), (111, "The takes share only a part. ")], ids=["under a third", "over"]
)
def test_spare_steps_are_listed_by_dancer(last, opening):
    spares = Spare(0, 3, 18, 3), Spare(1, 30, 51, 9), Spare(1, 90, last, 40)
    assert spares_in_words(with_spares(matched_at(still(60), still(120)), *spares), NAMES) == (
        f"{opening}Only Master dances 0:00.1–0:00.6, which is kept up to 50%. "
        f"Only Pupil dances 0:01.0–0:01.7, 0:03.0–0:0{last / 30:.1f}, which is kept above 50%."
    )


@pytest.mark.parametrize(("count", "ending"), [(4, "0:03.1, which"), (5, "0:03.1, …, which")])
def test_four_spare_steps_are_listed_at_most(count, ending):
    spares = [Spare(0, 30 * n, 30 * n + 3, 30 * n) for n in range(count)]
    assert ending in spares_in_words(with_spares(matched_at(still(150), still(150)), *spares), NAMES)
