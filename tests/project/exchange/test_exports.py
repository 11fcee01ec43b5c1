import csv
import json
from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio import read_motion
from buyofu_studio.errors import FileError
from buyofu_studio.notation import edits
from buyofu_studio.progress import CancelledError
from buyofu_studio.project.commands import codes
from buyofu_studio.project.document import Change
from buyofu_studio.project.exchange.exports import export
from tests.support import document_with, short_motion

NAMES = ["=1+1", "<b>", "../x", '送り足, "右"']


@pytest.fixture
def document():
    """Four segments with awkward names, and a fifth that is rejected."""
    document = document_with("ABCDA")
    for code, name in enumerate(NAMES, 1):
        document = document.after(codes.rename_code(document, code, name))
    return document.after(Change("", {1: edits.reject(document.tiers[1].segments[4:])}))


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_csv_opens_in_excel_and_runs_no_formula(document, tmp_path):
    export(document, tmp_path / "a.csv")
    assert (
        (tmp_path / "a.csv")
        .read_bytes()
        .startswith(b"\xef\xbb\xbftake,tier,start_frame,end_frame,start_s,end_s,code,status,confidence")
    )
    rows = table(tmp_path / "a.csv")
    assert [row["code"] for row in rows] == ["'=1+1", *NAMES[1:], ""]
    assert list(rows[4].values())[:10] == [
        "dance.bvh",
        "Whole body",
        "96",
        "120",
        "1.6",
        "2.0",
        "",
        "rejected",
        "0.5",
        "",
    ]


def test_json_has_the_names_as_they_are(document, tmp_path):
    export(document, tmp_path / "a.json")
    content = json.loads((tmp_path / "a.json").read_text("utf-8"))
    assert [segment["code"] for segment in content["segments"]] == [*NAMES, ""]
    assert content["takes"][0]["fps"] == 60


def test_each_clip_stays_in_the_folder_and_holds_its_frames(document, tmp_path):
    export(document, tmp_path / "clips")
    rows = table(tmp_path / "clips" / "segments.csv")
    assert [row["file"] for row in rows][:3] == [
        "001_dance_=1+1.bvh",
        "002_dance__b_.bvh",
        "003_dance__x.bvh",
    ]
    assert len(list(tmp_path.rglob("*.bvh"))) == len(rows) == 4
    for row in rows:
        frames = slice(int(row["start_frame"]), int(row["end_frame"]))
        clip = read_motion(tmp_path / "clips" / row["file"])
        assert np.allclose(clip.positions(), document.takes[1].motion.positions(frames), atol=0.01)


def test_a_cancelled_export_leaves_nothing(document, tmp_path):
    def cancel_midway(share):
        if share > 0.6:
            raise CancelledError

    with pytest.raises(CancelledError):
        export(document, tmp_path / "clips", cancel_midway)
    assert not list(tmp_path.iterdir())


def test_an_unknown_suffix_is_answered_with_the_known_ones(document, tmp_path):
    with pytest.raises(FileError, match=r"\.csv, \.json"):
        export(document, tmp_path / "a.xlsx")


def test_a_marker_takes_clips_are_tables_of_positions(tmp_path):
    export(document_with("AB", replace(short_motion(), rotations=None)), tmp_path / "clips")
    assert len(table(tmp_path / "clips" / "002_dance_B.csv")) == 60
