import csv
import sys
from dataclasses import dataclass

import pytest

from buyofu_studio import write_motion
from buyofu_studio.cli import main
from tests.support import dancers


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def buyofu(monkeypatch, capsys, tmp_path):
    """Runs the command in a scratch folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["buyofu", *map(str, words)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return Outcome(stopped.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def table():
    def read(path):
        with open(path, encoding="utf-8-sig", newline="") as file:  # noqa: PTH123
            return list(csv.DictReader(file))

    return read


@pytest.fixture(scope="session")
def takes(tmp_path_factory):
    """The first half of each demo performance, as files."""
    folder = tmp_path_factory.mktemp("盆 踊り")
    paths = [folder / "女.bvh", folder / "man.bvh.gz"]
    for path, dancer in zip(paths, dancers(), strict=True):
        write_motion(dancer.motion.cut(0, dancer.steps[11][1]), path)
    return paths
