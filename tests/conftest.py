import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of real recordings, which cannot be shipped with the project."""
    if not os.environ.get("BUYOFU_DATA"):
        pytest.skip("BUYOFU_DATA is not set, so there are no real recordings to read")
    return Path(os.environ["BUYOFU_DATA"])


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Keeps every test away from the settings and unnamed projects of whoever runs it."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("BUYOFU_HOME", str(folder))
    monkeypatch.setenv("BUYOFU_LANGUAGE", "en")
    return folder


@pytest.fixture
def no_opengl(monkeypatch):
    from buyofu_studio.drawing.stage.artists import artist

    monkeypatch.setenv("BUYOFU_NO_OPENGL", "1")
    artist.cache_clear()
    yield
    artist.cache_clear()
