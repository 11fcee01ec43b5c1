"""The set-up that every system's one command runs, with a stand-in for pip and venv."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture
def computer(tmp_path, monkeypatch):
    set_up = runpy.run_path(str(Path(__file__).parents[1] / "packaging" / "environment.py"))["set_up"]
    computer = SimpleNamespace(done=[], is_online=True, checkout=tmp_path / "盆 踊り")
    (computer.checkout / "packaging").mkdir(parents=True)
    for name in ("pyproject.toml", "packaging/pins.txt"):
        (computer.checkout / name).write_text(name)

    def run(command, **_):
        computer.done += ["install"] * ("pip" in command)
        return SimpleNamespace(returncode=int("pip" in command and not computer.is_online))

    def create(folder, **_):
        computer.done.append("make")
        folder.mkdir(exist_ok=True)
        for file in list(folder.iterdir()):
            file.unlink()

    def start():
        computer.done = []
        monkeypatch.setitem(set_up.__globals__, "CHECKOUT", computer.checkout)
        set_up(".venv", "pins.txt", "media")
        return computer.done

    monkeypatch.setattr("subprocess.run", run)
    monkeypatch.setattr("venv.create", create)
    computer.start = start
    return computer


def test_only_what_is_out_of_date_is_done_again(computer):
    assert computer.start() == ["make", "install"]
    assert computer.start() == []
    (computer.checkout / "packaging" / "pins.txt").write_text("newer")
    assert computer.start() == ["install"]
    computer.checkout = computer.checkout.rename(computer.checkout.with_name("moved"))
    assert computer.start() == ["make", "install"]


def test_a_set_up_that_failed_starts_afresh(computer):
    computer.is_online = False
    with pytest.raises(SystemExit, match="Check the connection"):
        computer.start()
    computer.is_online = True
    assert computer.start() == ["make", "install"]
