import numpy as np
import pytest

from buyofu_studio import read_motion
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.mix import Mix
from buyofu_studio.synthesis.style.pairing import pair_up

RANGES = ("--frames-a", "0:300", "--frames-b", "0:290")


def test_every_control_reaches_the_blend(buyofu, takes):
    controls = "--ratio -0.2 --timing 1 --pose 0.4 --style 0.6 --strength 1.2 --part head=1 --stop 100=0.9"
    matches = "--match 100:95 --match 200:190 --list-stops"
    outcome = buyofu("blend", *takes, *RANGES, *controls.split(), *matches.split(), "-o", "mix.bvh")
    assert (outcome.status, outcome.err) == (0, "")
    assert [line.split(",")[:2] for line in outcome.out.splitlines()[1:]] == [["100", "95"], ["200", "190"]]
    pair = pair_up(read_motion(takes[0]).cut(0, 300), read_motion(takes[1]).cut(0, 290))
    pair = pair.realigned(pair.alignment.with_stops([(100, 95), (200, 190)]))
    wanted = Blend(pair, Mix(-0.2, 1, 0.4, 0.6, 1.2, {"head": 1}, {100: 0.9})).render()
    assert np.abs(read_motion("mix.bvh").points() - wanted.points()).max() < 1e-4 * wanted.body.height


def test_other_steps_get_a_warning(buyofu, takes):
    outcome = buyofu("blend", *takes, "--frames-a", "0:150", "--frames-b", "300:450", "-o", "mix.bvh")
    assert outcome.status == 0
    assert "same dance" in outcome.err


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ("--ratio 2", 2, "between -0.5 and 1.5"),
        ("--part tail=1", 2, "left_arm"),
        ("--part head", 2, "left_arm=0.8"),
        ("--stop 1=1", 1, "no stop at frame 1"),
        ("--stop 1:head=1", 1, "no stop at frame 1"),
        ("--stop 100:tail=1", 2, "left_arm"),
        ("--alpha 1", 2, "below 1"),
        ("--stops-from nose", 2, "left_wrist"),
        ("--match 50:90 --match 60:70", 1, "60:70"),
        ("--frames-b 0:99999", 1, "man.bvh.gz"),
    ],
)
def test_a_wrong_control_is_named_and_nothing_is_written(buyofu, takes, tmp_path, words, status, cause):
    outcome = buyofu("blend", *takes, *RANGES, *words.split(), "-o", "mix.bvh")
    assert outcome.status == status
    assert cause in outcome.err
    assert not (tmp_path / "mix.bvh").exists()


def test_a_spare_step_is_told_and_the_comparison_is_in_words(buyofu, takes):
    ranges = "--frames-a", "0:600", "--frames-b", "0:290"
    outcome = buyofu("blend", *takes, *ranges, "--compare", "-o", "mix.bvh")
    assert "Only A dances" in outcome.err
    assert "differs most" in outcome.out.splitlines()[0]
    assert outcome.out.endswith(":600 Only A dances this.\n")
    assert "Only A" not in buyofu("blend", *takes, *ranges, "--end-to-end", "-o", "plain.bvh").err


def test_b_can_be_an_average(buyofu, takes):
    assert buyofu("blend", *takes, "--average-with", takes[0], "--ratio", 1, "-o", "mix.bvh").status == 0
    halfway = np.mean([len(read_motion(take)) for take in takes])
    assert len(read_motion("mix.bvh")) == pytest.approx(halfway, abs=1)
