import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from buyofu_studio import read_motion, write_motion
from buyofu_studio.archive.library.indexing import contents, forget, index, relink
from buyofu_studio.archive.library.records import Contents
from buyofu_studio.archive.library.searching import Searcher, load
from buyofu_studio.errors import FileError
from buyofu_studio.progress import CancelledError
from buyofu_studio.project.storage.store import Store
from tests.support import document_with, short_motion


def alter(library, statement):
    with closing(sqlite3.connect(library)) as database, database:
        database.execute(statement)


def test_a_second_run_reads_only_what_changed_and_drops_what_is_gone(library, archive, reads):
    assert index(library, [archive], jobs=1) == Contents(((archive, True),), 3, ())
    reads.clear()
    write_motion(short_motion(), archive / "a.bvh")
    write_motion(short_motion(), archive / "new.bvh")
    (archive / "inner" / "c.bvh").unlink()
    assert index(library, [], jobs=1).motions == 3
    assert reads == ["a.bvh", "new.bvh"]


def test_unreadable_files_are_listed_and_other_clutter_is_not(library, archive, reads):
    (archive / "broken.bvh").write_text("HIERARCHY\nROOT a\n{\nOFFSET 0 zero 0\n")
    (archive / "broken.buyofu").write_text("a letter")
    (archive / "labels.csv").write_text("index,file,day\n1,a.bvh,3\n")
    (archive / "empty.csv").touch()
    (archive / "._a.bvh").write_bytes(b"\0\5\26\7")
    (archive / "glove.csv").write_text(
        "time,thumb1,index1\n" + "".join(f"{n / 30},{n},5\n" for n in range(40))
    )
    found = index(library, [archive], jobs=1)
    assert found == contents(library)
    assert found.motions == 4
    causes = {path.name: cause for path, cause in found.failures}
    assert causes.keys() == {"broken.bvh", "broken.buyofu"}
    assert "not a Buyo-fu Studio project" in causes["broken.buyofu"]
    reads.clear()
    assert index(library, [], jobs=1) == found
    assert "broken.bvh" not in reads


@pytest.mark.skipif(sys.platform != "linux", reason="needs links, and names that are not text")
def test_a_loop_of_links_and_a_shift_jis_name_are_indexed_once(library, archive):
    (archive / "inner" / "loop").symlink_to(archive)
    odd = (archive / "a.bvh").rename(archive / os.fsdecode("踊.bvh".encode("cp932")))
    assert index(library, [archive], jobs=1).motions == 3
    motion = read_motion(odd)
    assert Searcher(library).by_example([(motion, 0, len(motion))])[0].path == odd


def test_a_cancelled_run_is_picked_up(library, archive, reads):
    def cancel_in_the_third(share):
        if len(reads) == 3:
            raise CancelledError

    with pytest.raises(CancelledError):
        index(library, [archive], jobs=1, progress=cancel_in_the_third)
    assert index(library, [], jobs=1).motions == 3
    assert reads == ["a.bvh", "b.BVH.gz", "c.bvh", "c.bvh"]


def test_a_killed_run_is_picked_up(library, archive, reads):
    script = (
        "import os, sys; from pathlib import Path; from buyofu_studio.archive.library.indexing import index;"
        "index(Path(sys.argv[1]), [Path(sys.argv[2])], jobs=1, progress=lambda s: s > 0.7 and os._exit(9))"
    )
    assert subprocess.run([sys.executable, "-c", script, library, archive]).returncode == 9
    assert index(library, [], jobs=1).motions == 3
    assert reads == ["c.bvh"]


def test_a_second_indexer_is_told_to_wait_and_a_reader_is_not(library, archive):
    counts = set()

    def intrude(share):
        with pytest.raises(FileError, match="is indexing it"):
            index(library, [archive])
        counts.add(contents(library).motions)

    index(library, [archive], jobs=1, progress=intrude)
    assert counts == {0, 1, 2}


@pytest.mark.parametrize("named", [False, True])
def test_a_moved_folder_is_kept_and_relinked_without_reading(library, archive, reads, tmp_path, named):
    index(library, [archive / "a.bvh", archive / "b.BVH.gz"] if named else [archive], jobs=1)
    query, count = [(short_motion(), 0, 120)], len(reads)
    copy = shutil.copytree(archive, tmp_path / "copy", copy_function=shutil.copyfile)
    shutil.rmtree(archive)
    assert index(library, [], jobs=1) == Contents(((archive, False),), count, ())
    with pytest.raises(FileError, match="relink"):
        load(Searcher(library).by_example(query)[0])
    with pytest.raises(FileError, match="none of the files"):
        relink(library, archive, copy / "inner")
    relink(library, archive, copy)
    assert index(library, [], jobs=1) == Contents(((copy, True),), count, ())
    assert len(reads) == count
    hit = Searcher(library).by_example(query)[0]
    assert len(load(hit)) == hit.frames


def test_forgetting_a_folder_spares_what_another_holds(library, archive):
    assert index(library, [archive, archive / "inner"], jobs=1).motions == 3
    assert forget(library, archive) == Contents(((archive / "inner", True),), 1, ())
    with pytest.raises(FileError, match="not one of its folders"):
        forget(library, archive)


def test_keys_of_another_version_are_refused_and_then_made_again(library, archive, reads):
    index(library, [archive], jobs=1)
    alter(library, "UPDATE file SET key_version = 0")
    with pytest.raises(FileError, match="another version"):
        Searcher(library).by_example([(short_motion(), 0, 120)])
    index(library, [], jobs=1)
    assert (len(reads), Searcher(library).outdated) == (6, 0)


@pytest.mark.parametrize("kind", ["text", "project", "newer"])
def test_other_files_are_refused_untouched(library, archive, kind):
    if kind == "text":
        library.write_text("notes " * 50)
    elif kind == "project":
        Store.create(library, document_with()).close()
    else:
        index(library, [archive / "a.bvh"], jobs=1)
        alter(library, "PRAGMA user_version = 99")
    before = library.read_bytes()
    for use in (lambda: index(library, [archive]), lambda: Searcher(library)):
        with pytest.raises(FileError, match="newer" if kind == "newer" else "not a Buyo-fu Studio library"):
            use()
    assert library.read_bytes() == before


@pytest.mark.parametrize("damage", ["UPDATE key SET vector = x'00'", "UPDATE preview SET figure = '{}'"])
def test_damage_is_called_damage(library, archive, damage):
    index(library, [archive], jobs=1)
    alter(library, damage)
    with pytest.raises(FileError, match="damaged"):
        Searcher(library).by_example([(short_motion(), 0, 120)])


def test_a_library_of_version_1_still_works(library, archive):
    """It indexes /archive/bon.buyofu: four seconds of the synthetic demo, coded A B A C."""
    shutil.copyfile(Path(__file__).with_name("version_1.buyofulib"), library)
    [hit] = Searcher(library).by_codes("B A")
    assert (hit.take, hit.start, hit.end, hit.preview.body.is_human) == ("dance.bvh", 30, 90, True)
    Store.create(archive / "bon.buyofu", document_with()).close()
    relink(library, Path("/archive"), archive)
    assert index(library, [], jobs=1) == Contents(((archive, True),), 4, ())
