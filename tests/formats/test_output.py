import errno
import gzip
import os
from pathlib import Path, PureWindowsPath

import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.errors import FileError
from buyofu_studio.formats.output import (
    check_suffix,
    check_target,
    name_part,
    whole_files,
    whole_folder,
    written_bytes,
)
from tests.formats.text.files import refused, saved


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


def test_a_name_part_is_cut_at_80_bytes():
    assert name_part("a" * 81) == "a" * 80


@pytest.mark.parametrize(("name", "content"), [("old.csv", "a,b"), ("new.buyofu", ""), ("new.BUYOFULIB", "")])
def test_an_ordinary_file_or_an_empty_project_may_be_replaced(tmp_path, name, content):
    check_target(saved(tmp_path / name, content), [tmp_path / "gone.bvh", saved(tmp_path / "take.bvh", "")])


def test_a_single_byte_makes_a_project(tmp_path):
    with refused(tmp_path / "a.buyofulib", "a project is already there"):
        check_target(saved(tmp_path / "a.buyofulib", "S"))


def test_a_name_must_promise_its_own_format():
    check_suffix(Path("Dance.BVH"), ".bvh")
    check_suffix(Path("dance.bvh.gz"), ".bvh", may_be_gzipped=True)
    for name in ("dance.c3d", "dance.bvh.gz"):
        with refused(Path(name), "must end in .bvh"):
            check_suffix(Path(name), ".bvh")


def test_a_name_in_gz_is_gzipped_without_a_date_so_that_exports_repeat(tmp_path):
    with written_bytes(tmp_path / "out.csv.GZ") as file:
        file.write(b"a,b")
    with gzip.open(tmp_path / "out.csv.GZ") as file:
        assert (file.read(), file.mtime) == (b"a,b", 0)


def test_files_that_belong_together_appear_only_when_all_are_written(tmp_path):
    with whole_files(tmp_path / "a", tmp_path / "b") as scratches:
        for scratch, text in zip(scratches, "12", strict=True):
            scratch.write_text(text)
        assert not (tmp_path / "a").exists()
    assert contents(tmp_path) == {"a": "1", "b": "2"}


def test_a_file_is_refused_as_a_folder(tmp_path):
    with refused(tmp_path / "out", "a file, not a folder"), whole_folder(saved(tmp_path / "out", "old")):
        pass


def test_an_error_about_another_file_keeps_its_name_and_line(tmp_path):
    with refused(tmp_path / "take.bvh", "cut short", 7), written_bytes(tmp_path / "out"):
        raise FileError(tmp_path / "take.bvh", "cut short", 7)
