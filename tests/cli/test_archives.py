import shutil
import socket
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest

from buyofu_studio import write_motion
from buyofu_studio.archive.library.indexing import contents, index
from buyofu_studio.archive.workers import cluster, each_file
from tests.archive.odd_work import obey, orders
from tests.formats.motions.small_takes import AMC, ASF
from tests.support import dancers

LOOPBACK = "127.0.0.1"


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    """Six takes, of which two share a name."""
    folder = tmp_path_factory.mktemp("archive")
    (folder / "later").mkdir()
    for number, name in enumerate(["a", "b", "c", "d", "e", "later/a"]):
        start = 150 * number
        write_motion(dancers()[number % 2].motion.cut(start, start + 400), folder / f"{name}.bvh")
    (folder / "labels.csv").write_text("file,label\na.bvh,bon\n")
    return folder


@pytest.fixture(scope="module")
def dask():
    """A real scheduler, and two workers in processes that are restarted if they die."""
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        host=LOOPBACK,
        n_workers=2,
        threads_per_worker=1,
        dashboard_address=f"{LOOPBACK}:0",
        worker_dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "allowed_failures": 1},
    ) as started:
        yield started


def dump(library):
    with closing(sqlite3.connect(library)) as database:
        return list(database.iterdump())


def test_index_then_search(buyofu, table, archive):
    assert buyofu("index", archive, "-o", "all.buyofulib", "--jobs", 1).out.endswith("6 motion(s).\n")
    queries = archive / "b.bvh", archive / "later" / "a.bvh", "absent.bvh"
    outcome = buyofu("search", "all.buyofulib", *queries, "--top", 3, "-o", "ranks.csv")
    assert (outcome.status, "absent.bvh" in outcome.err) == (1, True)
    rows = table("ranks.csv")
    assert [row["rank"] for row in rows] == list("123123")
    assert [row["take"] for row in rows[::3]] == ["b.bvh", str(queries[1])]
    cut = (float(rows[0]["score"]) + float(rows[1]["score"])) / 2
    buyofu("search", "all.buyofulib", queries[0], "--threshold", cut, "-o", "ranks.csv")
    assert table("ranks.csv") == rows[:1]


def test_index_reports_what_is_wrong_and_relinks(buyofu, archive):
    Path("old").mkdir()
    shutil.copy(archive / "a.bvh", "old")
    outcome = buyofu("index", "old", "typo", "-o", "all.buyofulib", "--jobs", 1)
    assert (outcome.status, "typo: there is no such" in outcome.err) == (1, True)
    Path("old").rename("new")
    assert "--relink" in buyofu("index", "-o", "all.buyofulib").err
    outcome = buyofu("index", "-o", "all.buyofulib", "--relink", "old", "new")
    assert (outcome.status, outcome.err) == (0, "")
    assert "0 motion" in buyofu("index", "-o", "all.buyofulib", "--forget", "new").out


@pytest.mark.parametrize("options", [[], ["--shared-codes"]])
def test_segments_are_the_same_wherever_they_are_cut(buyofu, table, archive, dask, options):
    ways = [("--jobs", 1), ("--jobs", 2), ("--scheduler", dask.scheduler_address)]
    for number, way in enumerate(ways):
        assert buyofu("segment", archive, *options, *way, "-o", f"{number}.csv").status == 0
    assert table("0.csv") == table("1.csv") == table("2.csv")
    assert len({row["take"] for row in table("0.csv")}) == 6


def test_a_library_is_the_same_wherever_it_is_made_though_a_worker_is_killed(archive, dask, tmp_path):
    killed = []

    def kill_a_busy_worker(share):
        busy = [address for address, worker in dask.scheduler.workers.items() if worker.processing]
        if share and busy and not killed:
            killed.extend(nanny for nanny in dask.workers.values() if nanny.worker_address == busy[0])
            psutil.Process(killed[0].pid).kill()

    psutil = pytest.importorskip("psutil")
    here, pooled, spread = (tmp_path / f"{number}.buyofulib" for number in range(3))
    index(here, [archive], jobs=1)
    index(pooled, [archive], jobs=2)
    index(spread, [archive], scheduler=dask.scheduler_address, progress=kill_a_busy_worker)
    assert killed
    assert dump(here) == dump(pooled) == dump(spread)


def test_a_file_that_kills_a_clusters_workers_is_given_up(dask, tmp_path):
    [(_, outcome)] = each_file(obey, orders(tmp_path, "die"), scheduler=dask.scheduler_address)
    assert "stopped each time" in outcome.cause


def test_a_skeleton_is_found_from_the_command_s_folder_and_blamed_if_it_is_missing(buyofu, dask):
    Path("walk.amc").write_text(AMC)
    Path("bones.asf").write_text(ASF)
    words = "segment", "walk.amc", "--scheduler", dask.scheduler_address, "-o", "out.csv", "--skeleton"
    assert buyofu(*words, "bones.asf").status == 0
    assert "absent.asf: No such file" in buyofu(*words, "absent.asf").err


def test_a_worker_of_another_version_has_nothing_stored(buyofu, archive, dask, monkeypatch):
    monkeypatch.setattr(cluster, "source_digest", lambda: "of another checkout")
    outcome = buyofu("index", archive, "-o", "all.buyofulib", "--scheduler", dask.scheduler_address)
    assert (outcome.status, "another version" in outcome.err) == (1, True)
    assert contents(Path("all.buyofulib")).motions == 0


def test_a_scheduler_that_does_not_answer(buyofu, archive, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_ANSWER_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind((LOOPBACK, 0))
        address = f"{LOOPBACK}:{deaf.getsockname()[1]}"
        outcome = buyofu("segment", archive, "--scheduler", address, "-o", "out.csv")
    assert (outcome.status, f"answers at {address}" in outcome.err) == (1, True)
    assert not Path("out.csv").exists()


def test_a_scheduler_without_the_extra(buyofu, archive, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    outcome = buyofu("index", archive, "--scheduler", f"{LOOPBACK}:0", "-o", "all.buyofulib")
    assert (outcome.status, "buyofu-studio[cluster]" in outcome.err) == (1, True)
