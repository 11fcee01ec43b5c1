import os
import subprocess
import sys
from pathlib import Path

import pytest

from buyofu_studio.project.storage.store import Store
from tests.support import demo_document, document_with

STARTS = {
    ".pdf": b"%PDF",
    ".svg": b"<?xml",
    ".png": b"\x89PNG",
    ".eaf": b"<?xml",
    ".glb": b"glTF",
    ".npz": b"PK",
}


def without_a_display(*words):
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    command = [sys.executable, "-m", "buyofu_studio.cli", *map(str, words)]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=True)


@pytest.mark.parametrize("suffix", STARTS)
def test_every_format_is_written_without_a_display(tmp_path, suffix):
    Store.create(tmp_path / "a.buyofu", document_with()).close()
    without_a_display("export", tmp_path / "a.buyofu", "-o", tmp_path / f"out{suffix}")
    assert (tmp_path / f"out{suffix}").read_bytes().startswith(STARTS[suffix])


def test_several_takes_get_a_file_each_unless_one_is_named(buyofu):
    Store.create(Path("a.buyofu"), demo_document(2, 2)).close()
    buyofu("export", "a.buyofu", "-o", "all.npz")
    buyofu("export", "a.buyofu", "-o", "one.npz", "--take", "Man (synthetic)")
    names = ["all_1_Woman (synthetic).npz", "all_2_Man (synthetic).npz", "one.npz"]
    assert sorted(path.name for path in Path().glob("*.npz")) == names
    assert "Woman (synthetic)" in buyofu("export", "a.buyofu", "-o", "x.npz", "--take", "nobody").err


def test_doctor_explains_a_missing_display():
    report = without_a_display("doctor").stdout
    assert "!!  Display: no window can be opened\n      Commands work without one" in report
    assert "ok  Cache of compiled code" in report


def test_doctor_names_the_renderer_or_says_what_to_do(buyofu, monkeypatch):
    assert "ok  OpenGL: OpenGL " in buyofu("doctor").out
    monkeypatch.setenv("BUYOFU_NO_OPENGL", "1")
    assert "painted flat" in buyofu("doctor").out
