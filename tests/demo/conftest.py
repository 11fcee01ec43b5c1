import pytest

from buyofu_studio.demo import performances


@pytest.fixture(scope="session")
def both():
    return performances()


@pytest.fixture(params=[0, 1], ids=["woman", "man"])
def performance(request, both):
    return both[request.param]
