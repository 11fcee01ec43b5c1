import json
import shutil
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest

import buyofu_studio
from buyofu_studio.project.commands.codes import accept_codes
from buyofu_studio.project.storage.store import Store
from tests.support import dancers, demo_document


def test_info_tells_people_and_programs(buyofu, takes):
    facts = json.loads(buyofu("info", takes[0], "--json").out)
    assert (facts["fps"], facts["up"], facts["body_map"]["left_wrist"]) == (60, "+Y", "LeftHand")
    assert f"{facts['frames']} frames at 25 a second" in buyofu("info", takes[0], "--fps", 25).out


def test_convert_writes_world_positions(buyofu, takes, table):
    assert buyofu("convert", takes[1], "out.csv").status == 0
    motion, row = buyofu_studio.read_motion(takes[1]), table("out.csv")[30]
    head = motion.positions()[30, motion.skeleton.names.index("Head")]
    assert (row["frame"], float(row["time"])) == ("30", 0.5)
    assert [float(row[f"Head.{axis}"]) for axis in "xyz"] == pytest.approx(head, abs=1e-3)


@pytest.mark.parametrize("method", ["auto", "som"])
def test_segment_covers_the_take(buyofu, takes, table, method):
    assert buyofu("segment", takes[0], "--method", method, "-o", "out.csv").status == 0
    rows = table("out.csv")
    assert {(row["take"], row["status"]) for row in rows} == {("女.bvh", "proposed")}
    assert all(earlier["end_frame"] == later["start_frame"] for earlier, later in pairwise(rows))
    assert (rows[0]["start_frame"], int(rows[-1]["end_frame"])) == (
        "0",
        len(buyofu_studio.read_motion(takes[0])),
    )


def test_count_and_level_are_obeyed(buyofu, takes, table):
    buyofu("segment", takes[0], "--count", 5, "-o", "five.csv")
    buyofu("segment", takes[0], "--level", "phrase", "-o", "phrases.csv")
    buyofu("segment", takes[0], "-o", "steps.csv")
    assert len(table("five.csv")) == 5
    assert len(table("phrases.csv")) < len(table("steps.csv"))


def test_a_file_is_cut_the_same_alone_and_in_a_batch(buyofu, takes, table):
    buyofu("segment", *takes, "-o", "both.csv")
    buyofu("segment", takes[1], "-o", "one.csv")
    assert [row for row in table("both.csv") if row["take"] == "man.bvh.gz"] == table("one.csv")


def test_a_project_exports_the_table_that_segment_writes(buyofu, takes, table):
    for output in ("direct.csv", "both.buyofu"):
        buyofu("segment", *takes, "--shared-codes", "-o", output)
    assert buyofu("export", "both.buyofu", "-o", "exported.csv").status == 0
    assert table("exported.csv") == table("direct.csv")
    assert [row.code for row in buyofu_studio.read_segments("both.buyofu")] == [
        row["code"] for row in table("direct.csv")
    ]


def test_a_bad_file_in_a_batch_is_reported_and_the_others_are_written(buyofu, takes, table):
    Path("bad.bvh").write_text("HIERARCHY\nROOT a\n{\nOFFSET 1 2\n")
    outcome = buyofu("segment", "bad.bvh", takes[0], "missing.bvh", "-o", "out.csv")
    assert outcome.status == 1
    assert "bad.bvh, line 4: OFFSET needs three numbers" in outcome.err
    assert "missing.bvh: No such file" in outcome.err
    assert {row["take"] for row in table("out.csv")} == {"女.bvh"}


def test_inputs_of_one_name_keep_their_folders(buyofu, takes, table):
    for folder in "ab":
        Path(folder).mkdir()
        shutil.copy(takes[0], f"{folder}/x.bvh")
    buyofu("segment", "a/x.bvh", "b/x.bvh", "-o", "out.csv")
    assert {Path(row["take"]) for row in table("out.csv")} == {Path("a/x.bvh"), Path("b/x.bvh")}


def test_inputs_and_projects_are_never_written_over(buyofu, takes):
    shutil.copy(takes[0], "x.bvh")
    buyofu("segment", "x.bvh", "-o", "x.buyofu")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert buyofu("convert", "x.bvh", "x.bvh").status == 1
    assert buyofu("segment", "x.bvh", "-o", "x.buyofu").status == 1
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("words", [["--method", "magic"], ["--count", "0"], ["--level"], ["--scale", "99"]])
def test_bad_usage_exits_with_2(buyofu, takes, words):
    assert buyofu("segment", takes[0], "-o", "out.csv", *words).status == 2


def test_the_command_loads_no_qt_and_the_window_no_numba():
    for module, unwanted in (
        ("cli.segments", "PySide6"),
        ("cli.exports", "PySide6"),
        ("gui.shell.window", "numba"),
    ):
        script = f"import sys, buyofu_studio.{module}; sys.exit('{unwanted}' in sys.modules)"
        assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_every_promised_name_is_there():
    assert all(callable(getattr(buyofu_studio, name)) for name in buyofu_studio.__all__)


def test_limbs_and_stops_name_their_tiers(buyofu, takes, table):
    buyofu("segment", takes[0], "--method", "limbs", "-o", "limbs.csv")
    buyofu("segment", takes[0], "--method", "stops", "--part", "left_wrist", "-o", "stops.csv")
    assert len({row["tier"] for row in table("limbs.csv")}) == 8
    assert {row["tier"] for row in table("stops.csv")} == {"Left wrist"}


def test_a_reviewed_project_labels_new_files(buyofu, takes, table):
    document = demo_document(6)
    Store.create(Path("taught.buyofu"), document.after(accept_codes(document, document.codes))).close()
    assert buyofu("segment", takes[1], "--codebook", "taught.buyofu", "-o", "out.csv").status == 0
    assert [row["code"] for row in table("out.csv") if row["code"]] == [
        name for *_, name in dancers()[1].steps[:12]
    ]


def test_limbs_are_indexed_with_a_projects_symbols(buyofu, takes, table):
    buyofu("segment", takes[0], "--method", "limbs", "-o", "known.buyofu")
    assert (
        buyofu("segment", takes[1], "--method", "limbs", "--codebook", "known.buyofu", "-o", "out.csv").status
        == 0
    )
    known = {row.code for row in buyofu_studio.read_segments("known.buyofu")}
    assert set() < {row["code"] for row in table("out.csv")} - {""} <= known
