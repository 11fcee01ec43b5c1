import pytest

from buyofu_studio.project.project import Project
from buyofu_studio.project.storage.store import Store
from tests.support import document_with


@pytest.fixture
def saved(tmp_path):
    """The path of a closed project with one take, cut as A B A C."""
    path = tmp_path / "盆 踊り.buyofu"
    Store.create(path, document_with()).close()
    return path


@pytest.fixture
def project(saved):
    opened = Project.open(saved)
    yield opened
    opened.close()
