import os
import random
import resource
import signal
import sqlite3
from contextlib import closing, contextmanager
from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio import user_folders
from buyofu_studio.errors import FileError
from buyofu_studio.project.commands import codes, takes
from buyofu_studio.project.document import Recording
from buyofu_studio.project.project import Project, read_document
from buyofu_studio.project.storage.store import Store
from tests.support import contents, dancers, document_with, short_motion, spelled


def rename(project, name="送り足"):
    project.apply(codes.rename_code(project.document, 1, name))


@contextmanager
def no_file_may_grow_past(size):
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


@pytest.mark.parametrize("has_rotations", [True, False])
def test_a_motion_comes_back_exactly(tmp_path, has_rotations):
    whole = dancers()[1].motion
    motion = replace(
        whole, rotations=whole.rotations if has_rotations else None, warnings=("注意",), given_body=whole.body
    )
    Store.create(tmp_path / "a.buyofu", document_with(motion=motion)).close()
    back = read_document(tmp_path / "a.buyofu").takes[1].motion
    assert np.array_equal(back.points(), motion.points())
    assert (back.fps, back.warnings, back.body) == (motion.fps, motion.warnings, motion.body)
    assert (back.skeleton.names, back.skeleton.channels) == (motion.skeleton.names, motion.skeleton.channels)


def test_a_closed_project_is_one_file(project, saved):
    rename(project)
    project.close()
    assert list(saved.parent.iterdir()) == [saved]


def test_a_second_window_may_look_but_not_change(project, saved):
    with closing(Project.open(saved)) as second:
        assert spelled(second.document) == list("ABAC")
        with pytest.raises(FileError, match="another window"):
            rename(second)
    rename(project)
    with closing(Project.open(saved)) as third:
        assert third.store.refusal


def test_a_writer_that_slipped_past_the_lock_is_noticed(project, saved):
    with closing(sqlite3.connect(saved)) as other, other:
        other.execute("UPDATE code SET name = 'theirs' WHERE id = 1")
    with pytest.raises(FileError, match="another program has changed"):
        rename(project)
    assert read_document(saved).codes[1].name == "theirs"


def test_a_full_disk_changes_nothing_and_work_goes_on_afterwards(project, saved):
    before = contents(project.document)
    addition = takes.add_take(project.document, "more", Recording(dancers()[0].motion))
    with no_file_may_grow_past(saved.stat().st_size), pytest.raises(FileError, match="disk is full"):
        project.apply(addition)
    with no_file_may_grow_past(100), pytest.raises(FileError, match="disk is full"):
        rename(project)
    assert contents(project.document) == contents(read_document(saved)) == before
    assert not project.done
    project.apply(addition)
    assert len(read_document(saved).takes[2].motion) == len(dancers()[0].motion)


def test_saving_as_on_a_full_disk_leaves_no_file(tmp_path):
    with no_file_may_grow_past(50_000), pytest.raises(FileError, match=r"new\.buyofu.*disk is full"):
        Store.create(tmp_path / "new.buyofu", document_with())
    assert not list(tmp_path.iterdir())


def test_a_project_in_a_read_only_folder_opens_and_can_be_saved_elsewhere(
    saved, tmp_path_factory, monkeypatch
):
    # Tests may run as root, whom permissions do not stop.
    monkeypatch.setattr(os, "access", lambda path, mode: path != saved.parent.resolve())
    before, copy = saved.read_bytes(), tmp_path_factory.mktemp("elsewhere") / "copy.buyofu"
    with closing(Project.open(saved)) as project:
        with pytest.raises(FileError, match="folder is read-only"):
            rename(project)
        project.move_to(Store.create(copy, project.document), project.document)
        rename(project)
    assert saved.read_bytes() == before
    assert read_document(copy).codes[1].name == "送り足"


def test_a_file_deleted_while_open_is_noticed(project, saved):
    saved.unlink()
    with pytest.raises(FileError, match="moved or deleted"):
        rename(project)


def test_a_file_from_a_newer_version_is_left_alone(saved):
    with closing(sqlite3.connect(saved)) as database:
        database.execute("PRAGMA user_version = 999")
    before = saved.read_bytes()
    with pytest.raises(FileError, match="newer"):
        Project.open(saved)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]


@pytest.mark.parametrize("content", [b"", b"HIERARCHY\n" * 99])
def test_another_kind_of_file_is_named_as_such(tmp_path, content):
    (tmp_path / "a.buyofu").write_bytes(content)
    with pytest.raises(FileError, match="not a Buyo-fu Studio project"):
        Project.open(tmp_path / "a.buyofu")
    assert (tmp_path / "a.buyofu").read_bytes() == content


def test_a_missing_file_is_not_created(tmp_path):
    with pytest.raises(FileError, match="No such file"):
        Project.open(tmp_path / "a.buyofu")
    assert not list(tmp_path.iterdir())


def test_damage_gives_a_document_or_our_own_error(tmp_path):
    path = tmp_path / "a.buyofu"
    Store.create(path, document_with(motion=short_motion(4))).close()
    whole, chance, refused = path.read_bytes(), random.Random(1), 0
    filled = [place for place, byte in enumerate(whole) if byte]
    for _ in range(200):
        damaged = bytearray(whole[: chance.randrange(len(whole))] if chance.random() < 0.1 else whole)
        for place in chance.sample(filled, 3):
            damaged[place : place + 1] = chance.randbytes(1)
        path.write_bytes(damaged)
        try:
            read_document(path)
        except FileError:
            refused += 1
    assert 20 < refused < 200


def test_saving_as_brings_the_edits_made_meanwhile_and_keeps_undo(tmp_path):
    with closing(Project.unnamed()) as project:
        project.apply(project.document.change_to(document_with()))
        snapshot = project.document
        store = Store.create(tmp_path / "named.buyofu", snapshot)
        rename(project)
        project.move_to(store, snapshot)
        assert spelled(read_document(project.path)) == ["送り足", "B", "送り足", "C"]
        project.undo()
        assert spelled(read_document(project.path)) == list("ABAC")
    assert not user_folders.unnamed_projects()


def test_saving_as_never_replaces_a_project(saved):
    with pytest.raises(FileError, match="already there"):
        Store.create(saved, document_with("AB"))


def test_an_unnamed_project_is_kept_unless_it_is_empty():
    Project.unnamed().close()
    with closing(Project.unnamed()) as project:
        project.apply(project.document.change_to(document_with()))
    assert user_folders.unnamed_projects() == [project.path]


def test_a_removed_take_leaves_the_file_when_it_is_closed(project, saved):
    size = saved.stat().st_size
    project.apply(takes.remove_take(project.document, 1))
    project.close()
    assert saved.stat().st_size < size / 2
