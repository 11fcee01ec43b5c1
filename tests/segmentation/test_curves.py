import numpy as np
import pytest

from buyofu_studio.segmentation.curves import principal_curves
from tests.segmentation.exercises import take


def test_the_first_curve_follows_the_main_movement():
    curves = principal_curves(take(("flap", 4), fps=120), count=2)
    swing = np.sin(2 * np.pi * np.arange(120) / curves.rate)
    assert (curves.values.shape, curves.values.dtype) == ((120, 2), np.float32)
    assert abs(np.corrcoef(curves.values[:, 0], swing)[0, 1]) > 0.95


@pytest.mark.parametrize(("fps", "rate"), [(12, 12), (120, 30)])
def test_there_are_three_curves_at_30_hertz_at_most(fps, rate):
    curves = principal_curves(take(("flap", 1), fps=fps))
    assert (curves.rate, curves.values.shape) == (rate, (rate, 3))
