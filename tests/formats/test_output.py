import errno
import os
from pathlib import Path, PureWindowsPath

import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.errors import FileError
from buyofu_studio.formats.output import check_target, name_part, whole_folder, written_bytes
from buyofu_studio.formats.tables.spreadsheet import as_text


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_a_full_disk_harms_nothing(tmp_path):
    (tmp_path / "out").write_text("old")
    with pytest.raises(FileError, match="out: No space"), written_bytes(tmp_path / "out") as file:
        file.write(b"new")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert contents(tmp_path) == {"out": "old"}


def test_inputs_and_projects_are_not_overwritten(tmp_path):
    (tmp_path / "take").write_text("motion")
    (tmp_path / "link").hardlink_to(tmp_path / "take")
    (tmp_path / "project").write_bytes(b"SQLite format 3\0...")
    for name, cause in (("link", "inputs"), ("project", "project is already"), ("no/out", "does not exist")):
        with pytest.raises(FileError, match=cause):
            check_target(tmp_path / name, [tmp_path / "take"])


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes here")
def test_a_pipe_is_not_replaced_by_a_file(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(FileError, match="pipe, not a file"), written_bytes(tmp_path / "pipe"):
        pass
    assert (tmp_path / "pipe").is_fifo()


def test_a_folder_appears_whole_or_not_at_all(tmp_path):
    with pytest.raises(KeyboardInterrupt), whole_folder(tmp_path / "out") as folder:
        (folder / "a").write_text("1")
        raise KeyboardInterrupt
    assert contents(tmp_path) == {}
    for name in "ab":
        with whole_folder(tmp_path / "out") as folder:
            (folder / name).write_text("1")
    with pytest.raises(FileError, match="already there"), whole_folder(tmp_path / "out") as folder:
        (folder / "b").write_text("2")
        (folder / "0").write_text("2")
    assert contents(tmp_path / "out") == {"a": "1", "b": "1"}


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("送り足", "送り足"),
        ("../x", "_x"),
        ("<b>", "_b_"),
        ("..", "_"),
        ("nul", "_nul"),
        ("CON.1", "_CON.1"),
        ("conga", "conga"),
        ("足" * 99, "足" * 26),
    ],
)
def test_name_part(text, part):
    assert name_part(text) == part


@given(st.text(st.characters() | st.sampled_from("./\\: \ud800")))
def test_any_text_makes_one_short_name(tmp_path, text):
    part = name_part(text)
    assert PureWindowsPath(part).name == part
    assert len(part.encode()) <= 81
    (tmp_path / part).touch()
    assert (tmp_path / part).is_file()


def test_formulas_stay_text():
    cells = {"=1+1": "'=1+1", " @x": "' @x", "＝1": "'＝1", "'=1": "''=1", "a=1": "a=1", "'tis": "'tis"}
    assert {cell: as_text(cell) for cell in cells} == cells


def test_a_folder_is_refused_as_a_file_even_if_it_has_no_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(FileError, match="folder of this name"), written_bytes(Path()):
        pass


def test_an_error_inside_a_folder_names_the_folder_that_was_asked_for(tmp_path):
    with pytest.raises(FileError) as caught, whole_folder(tmp_path / "clips") as scratch:
        raise FileError(scratch / "001.bvh", "no rotations")
    assert caught.value.path == tmp_path / "clips" / "001.bvh"
    assert not contents(tmp_path)


def test_a_project_in_the_way_is_refused_without_being_opened(tmp_path, monkeypatch):
    (target := tmp_path / "open.buyofu").write_bytes(b"in use")
    monkeypatch.setattr(type(target), "open", lambda *_: pytest.fail("that drops its locks"))
    with pytest.raises(FileError, match="already there"):
        check_target(target)
