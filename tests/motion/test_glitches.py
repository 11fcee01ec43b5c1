from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.motion.glitches import steadied
from buyofu_studio.motion.track import track_of
from buyofu_studio.segmentation.curves import principal_curves
from buyofu_studio.segmentation.engine import propose
from tests.retrieval.figures import markers
from tests.segmentation.exercises import take
from tests.support import dancers

CLEAN = markers(dancers()[0].motion, np.eye(3))


def swollen(frames):
    """As when a pose estimator loses the dancer: the body grows to thrice its size, and shrinks again."""
    places = CLEAN.translations.copy()
    hips = CLEAN.body.centre(places[frames])[:, None]
    sizes = 1 + 2 * np.sin(np.linspace(0, np.pi, frames.stop - frames.start))[:, None, None]
    places[frames] = hips + sizes * (places[frames] - hips)
    return replace(CLEAN, translations=places)


def thrown(frames):
    places = CLEAN.translations.copy()
    places[frames] += np.array([0.2, 0.6, 0], np.float32) * CLEAN.body.height
    return replace(CLEAN, translations=places)


@pytest.mark.parametrize("glitched", [swollen(slice(410, 430)), thrown(slice(410, 416)), thrown(slice(0, 4))])
def test_a_glitch_makes_no_cut_and_flattens_no_curve(glitched):
    cuts, clean_cuts = ([span.end for span in propose(one).tiers[0].spans] for one in (glitched, CLEAN))
    assert cuts == pytest.approx(clean_cuts, abs=4)
    curve, clean_curve = (principal_curves(one).values[:, 0] for one in (glitched, CLEAN))
    assert np.ptp(curve) == pytest.approx(np.ptp(clean_curve), rel=0.05)


def test_a_glitch_is_bridged_by_a_straight_line():
    track, clean = steadied(track_of(thrown(slice(410, 416)), 30)), track_of(CLEAN, 30)
    assert track.travel[204:209] == pytest.approx(
        np.linspace(clean.travel[204], clean.travel[208], 5), abs=1e-5
    )
    assert (track.points[:204] == clean.points[:204]).all()


@pytest.mark.parametrize(
    "motion", [take(("flap", 2), period=0.4), take(("flap", 1.3), ("bow", 2)), swollen(slice(300, 500))]
)
def test_quick_movement_a_join_of_takes_and_a_long_fault_are_left_alone(motion):
    track = track_of(motion, 30)
    assert steadied(track) is track
