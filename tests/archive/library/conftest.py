import pytest

from buyofu_studio import write_motion
from buyofu_studio.archive.library import entries
from tests.support import dancers


@pytest.fixture
def archive(tmp_path):
    """A folder of three different steps, one of them in a folder of its own."""
    folder, dancer = tmp_path / "盆踊り", dancers()[0]
    (folder / "inner").mkdir(parents=True)
    steps = {name: (start, end) for start, end, name in dancer.steps}
    for name, step in zip(["a.bvh", "b.BVH.gz", "inner/c.bvh"], steps.values(), strict=False):
        write_motion(dancer.motion.cut(*step), folder / name)
    return folder


@pytest.fixture
def library(tmp_path):
    return tmp_path / "all.buyofulib"


@pytest.fixture
def reads(monkeypatch):
    """The names of the files that indexing in this process has read."""
    names, entries_of = [], entries.entries_of

    def counted(path, progress):
        names.append(path.name)
        return entries_of(path, progress)

    monkeypatch.setattr(entries, "entries_of", counted)
    return names
