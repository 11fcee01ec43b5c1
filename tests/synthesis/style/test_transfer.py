import numpy as np
import pytest

from buyofu_studio.errors import BuyofuError
from buyofu_studio.synthesis.style import transfer
from buyofu_studio.synthesis.style.mix import Method
from buyofu_studio.synthesis.style.pairing import pair_up
from buyofu_studio.synthesis.style.transfer import lay_style
from tests.segmentation.exercises import take
from tests.support import dancers
from tests.synthesis.blends import (
    angles,
    jolt,
)
from tests.synthesis.figures import (
    rod,
    turns,
)


def arching(frames, height=0.004):
    """The rod rises and swings along a parabola, too gently to have any stop."""
    arch = 4 * height * np.linspace(0, 1, frames) * np.linspace(1, 0, frames)
    return rod(np.outer(arch, [0, 1, 0]), arch / 2)


@pytest.mark.parametrize(("amount", "share"), [({}, 1), ({"amount": 0.5}, 0.5)])
def test_a_donors_style_sets_in_over_a_fifth_of_a_second(amount, share):
    styled = lay_style(arching(50, 0), [(10, 41, arching(31), 0, 31)], **amount)
    eased = np.r_[np.sin(np.radians(range(0, 90, 15))), np.ones(19), np.sin(np.radians(range(75, -1, -15)))]
    wanted = np.pad(share * eased * arching(31).translations[:, 0, 1], (10, 9))
    assert styled.translations[:, 0, 1] == pytest.approx(wanted, abs=1e-6)
    assert turns(styled, "rod").as_rotvec()[:, 1] == pytest.approx(wanted / 2, abs=1e-6)


def test_the_style_fades_at_every_stop_and_never_sets_in_fully_between_near_ones():
    root = 0.5**0.5
    assert transfer._eased(np.array([0, 2, 7]), 2) == pytest.approx([0, 0.5, 0, root, 1, 1, root, 0])


@pytest.mark.parametrize(
    ("own", "donors", "changes"), [(3, 3, True), (2, 9, False), (9, 2, False), (1, 9, False), (0, 0, False)]
)
def test_a_segment_needs_a_frame_between_its_ends_in_both_takes(own, donors, changes):
    target = arching(12, -0.004)
    styled = lay_style(target, [(2, 2 + own, arching(12), 1, 1 + donors)])
    assert (np.abs(styled.translations - target.translations).max() > 1e-6) == changes


@pytest.mark.parametrize("frames", [(-1, 5, 0, 5), (5, 4, 0, 5), (0, 10, 0, 5), (0, 5, -1, 5), (0, 5, 0, 7)])
def test_a_segment_outside_either_take_is_refused(frames):
    with pytest.raises(BuyofuError, match="outside its take"):
        lay_style(arching(9), [(*frames[:2], arching(6), *frames[2:])])


def test_a_segment_is_never_cut_to_the_donors_steps():
    """The donor swings once more, and the target still keeps its length and its stop poses."""
    target, donor = take(("flap", 3)), take(("flap", 5))
    styled = lay_style(target, [(0, 90, donor, 0, 150)])
    stops = pair_up(target, donor, Method(by_steps=False)).anchors[:, 0]
    assert angles(styled.rotations, target.rotations)[stops].max() < 1e-5
    assert angles(styled.rotations, target.rotations).max() > 0.1


def test_a_laid_style_changes_only_the_inside_of_its_segments():
    woman, man = dancers()
    segments = [(*woman.steps[n][:2], man.motion, *man.steps[n][:2]) for n in (1, 2, 5)]
    styled = lay_style(woman.motion, segments)
    changes, outside = (
        angles(styled.rotations, woman.motion.rotations).max(axis=1),
        np.ones(len(styled), bool),
    )
    for start, end, donor, donor_start, donor_end in segments:
        own = pair_up(woman.motion.cut(start, end), donor.cut(donor_start, donor_end))
        assert changes[start + own.anchors[:, 0]].max() < 1e-5
        assert changes[start:end].max() > 0.05
        assert changes[[start + 1, end - 2]].max() < 0.005
        outside[start:end] = False
    assert np.array_equal(styled.rotations[outside], woman.motion.rotations[outside])
    assert jolt(styled) < 1.5 * max(jolt(woman.motion), jolt(man.motion))
    assert angles(lay_style(woman.motion, segments, 0).rotations, woman.motion.rotations).max() < 1e-4
