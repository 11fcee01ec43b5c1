import sys
from types import SimpleNamespace

import pytest

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.media.backend import backend_problem, require_pyav


def with_devices(monkeypatch, *channels):
    devices = [{"max_output_channels": count} for count in channels]
    stand_in = SimpleNamespace(PortAudioError=RuntimeError, query_devices=lambda: devices)
    monkeypatch.setitem(sys.modules, "sounddevice", stand_in)


def test_one_device_that_plays_is_enough(monkeypatch):
    with_devices(monkeypatch, 0, 2)
    assert backend_problem() == ""
    with_devices(monkeypatch, 0)
    assert "no sound device" in backend_problem()


@pytest.mark.parametrize("package", ["av", "sounddevice"])
def test_a_missing_package_is_named(monkeypatch, package):
    with_devices(monkeypatch, 2)
    monkeypatch.setitem(sys.modules, package, None)
    assert f"need the package {package}," in backend_problem()


def test_work_that_needs_pyav_is_refused_without_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "av", None)
    with pytest.raises(BuyofuError, match="pip install"):
        require_pyav()
