import pytest

from tests.drawing.browser import CHROMIUM, Pupil, chromium


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not on PATH, so lessons cannot be played")
    with chromium() as started:
        yield started


@pytest.fixture
def open_lesson(browser):
    """Whatever a test does on a page, the page must ask for nothing and log no error."""
    pupils = []

    def open_page(path, before="", **device):
        pupils.append((Pupil(browser, path, before, **device), path))
        return pupils[-1][0]

    yield open_page
    for pupil, path in pupils:
        pupil.context.close()
        assert pupil.complaints == []
        assert [url for url in pupil.requests if not url.startswith("blob:")] == [path.as_uri()]
