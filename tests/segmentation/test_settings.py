from dataclasses import asdict

import pytest

from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.segmentation.settings import Settings, SomSettings


@pytest.mark.parametrize(
    ("chosen", "scale"),
    [({}, 2), ({"scale": 5}, 5), ({"scale": 5, "count": 40}, 3), ({"count": 1000}, 0.5), ({"count": 2}, 30)],
)
def test_a_count_sets_the_scale_of_a_two_minute_take_within_the_usual_bounds(chosen, scale):
    assert Settings(**chosen).scale_for(120) == scale


@pytest.mark.parametrize("pulse", [None, Pulse(96, 0.25)])
def test_settings_come_back_from_a_dictionary(pulse):
    chosen = Settings(method="som", count=4, pulse=pulse, som=SomSettings(epochs=3))
    assert Settings.from_dict(asdict(chosen)) == chosen
