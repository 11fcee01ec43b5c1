import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from buyofu_studio import cli, write_motion
from buyofu_studio.archive.library.indexing import index
from buyofu_studio.project.storage.store import Store
from tests.support import dancers, demo_document


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """A short take, a single frame, a project and a library."""
    folder, motion = tmp_path_factory.mktemp("files"), dancers()[0].motion
    write_motion(motion.cut(0, 90), folder / "a.bvh")
    write_motion(motion.cut(0, 1), folder / "frame.bvh")
    Store.create(folder / "a.buyofu", demo_document(2)).close()
    index(folder / "a.buyofulib", [folder / "a.bvh"], jobs=1)
    return folder


@pytest.fixture
def folder(files, tmp_path, buyofu):
    shutil.copytree(files, tmp_path, dirs_exist_ok=True)
    return contents()


def contents():
    return {path: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("info a.buyofu", 1, "a.buyofu: this is a project or a library"),
        ("annotate a.bvh a.buyofulib -o new.buyofu", 1, "a.buyofulib: this is a project or a library"),
        ("find a.bvh --like a.bvh --frames 0:9 -o frame.bvh", 1, "must end in .csv"),
        ("search a.buyofulib a.bvh -o .", 1, "must end in .csv"),
        ("gesture train a.buyofu -o frame.bvh", 1, "must end in .buyofuhmm"),
        ("export a.buyofu -o a.npz.gz", 1, "must end in .npz"),
        ("export a.buyofu -o a.eaf.gz", 1, "must end in .eaf"),
        ("codebook a.buyofu -o a.txt", 1, "must end in .csv"),
        ("blend a.bvh frame.bvh -o mix.bvh", 1, "a.bvh, frame.bvh: "),
        pytest.param(f"segment {'x' * 300} -o a.csv", 1, "xxx: ", id="a name too long"),
        ("segment a.bvh --threshold 0 -o a.csv", 2, "above 0"),
        ("segment a.bvh --fps nan -o a.csv", 2, "frame rate"),
        ("search a.buyofulib a.bvh --scale-units inf -o a.csv", 2, "scale"),
        (f"search a.buyofulib a.bvh --top {10**20} -o a.csv", 2, "--top"),
        ("annotate a.bvh a.csv --up q -o new.buyofu", 2, "up axis"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(buyofu, folder, line, status, cause):
    outcome = buyofu(*line.split())
    assert outcome.status == status
    assert cause in outcome.err
    assert contents() == folder


def test_an_interrupt_while_a_command_loads_is_quiet(buyofu, monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    monkeypatch.setitem(cli.COMMANDS, "info", (interrupt, ""))
    outcome = buyofu("info", "a.bvh")
    assert (outcome.status, outcome.err) == (130, "")


def test_the_list_of_commands_loads_none_of_them():
    command = [sys.executable, "-X", "importtime", "-m", "buyofu_studio.cli", "--help"]
    shown = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=True)
    assert "segment" in shown.stdout
    assert "numpy" not in shown.stderr
