import pickle
import shutil
import sqlite3
import subprocess
import sys
import weakref
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.motion import Motion
from buyofu_studio.project.commands import codes, takes
from buyofu_studio.project.document import Recording
from buyofu_studio.project.exchange.exports import export
from buyofu_studio.project.project import Project, read_document
from buyofu_studio.project.storage import stored_motion
from buyofu_studio.project.storage.store import Store
from tests.support import short_motion


def add(project, frames):
    recording = project.store.keep(Recording(short_motion(frames)))
    project.apply(takes.add_take(project.document, str(frames), recording))


def test_tables_are_exported_and_takes_described_without_any_frames(saved, tmp_path):
    with closing(sqlite3.connect(saved)) as database, database:
        database.execute("DELETE FROM frames")
    with closing(Project.open(saved)) as project:
        project.apply(takes.catalogue_takes(project.document, {1: {"dance": "音頭"}}))
    document = read_document(saved)
    for name in ("a.csv", "a.json"):
        export(document, tmp_path / name)
        assert "音頭" in (tmp_path / name).read_text("utf-8")
    with pytest.raises(FileError, match="frames are missing"):
        document.takes[1].motion.points()


def test_frames_that_were_not_used_lately_leave_memory_and_come_back(project, monkeypatch):
    monkeypatch.setattr(stored_motion, "CACHE_BYTES", 1)
    first = project.document.takes[1].motion
    held = weakref.ref(first.rotations)
    assert held() is first.rotations
    for frames in (10, 20, 30):
        add(project, frames)
    assert held() is None
    assert np.array_equal(first.rotations, short_motion().rotations)


def test_a_stored_motion_can_be_changed_and_sent_to_a_worker(project):
    stored = project.document.takes[1].motion
    for copy in (replace(stored, fps=25), pickle.loads(pickle.dumps(stored))):
        assert type(copy) is Motion and np.array_equal(copy.points(), short_motion().points())


def test_after_saving_as_even_a_removed_take_no_longer_needs_the_old_file(tmp_path, monkeypatch):
    with closing(Project.unnamed()) as project:
        for frames in (10, 20):
            add(project, frames)
        project.apply(takes.remove_take(project.document, 2))
        old, past = project.path, dict(project.store.history)
        project.move_to(Store.create(tmp_path / "named.buyofu", project.document), project.document)
        monkeypatch.setattr(stored_motion, "_cache", stored_motion._Cache())
        assert not old.exists() and project.store.history == past
        project.undo()
        assert [len(take.motion.points()) for take in project.document.takes.values()] == [10, 20]


def test_a_copy_with_as_many_edits_written_over_the_file_is_noticed(project, saved, tmp_path):
    shutil.copy(saved, tmp_path / "copy.buyofu")
    with closing(Project.open(tmp_path / "copy.buyofu")) as other:
        for each, name in ((project, "mine"), (other, "ours")):
            each.apply(codes.rename_code(each.document, 1, name))
        theirs = other.path.read_bytes()
    assert theirs[24:40] == saved.read_bytes()[24:40]  # all that SQLite itself looks at
    saved.write_bytes(theirs)
    with pytest.raises(FileError, match="another program has changed"):
        project.apply(codes.rename_code(project.document, 2, "more"))
    project.close()
    assert saved.read_bytes() == theirs


def test_reading_a_project_leaves_this_process_its_locks_on_it(saved):
    write = "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=0).execute('BEGIN IMMEDIATE')"
    with closing(sqlite3.connect(saved)) as database:
        database.execute("BEGIN IMMEDIATE")
        read_document(saved).takes[1].motion.points()
        other = subprocess.run([sys.executable, "-c", write, saved], capture_output=True, check=False)
    assert b"database is locked" in other.stderr


def test_a_commit_waits_for_the_disk_itself(project):
    settings = (project.store._database.execute(f"PRAGMA {name}") for name in ("synchronous", "fullfsync"))
    assert [cursor.fetchone()[0] for cursor in settings] == [3, 1]  # 3 is EXTRA


def test_frames_that_are_held_elsewhere_are_not_read_again(project, saved, monkeypatch):
    monkeypatch.setattr(stored_motion, "CACHE_BYTES", 1)
    first = project.document.takes[1].motion
    held = stored_motion.read_now(first)
    for frames in (10, 20, 30):
        add(project, frames)
    assert first.rotations is held.rotations
