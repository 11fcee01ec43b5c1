import gzip
import json

import numpy as np
import pytest

from buyofu_studio.formats.motions.bvh import reader
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.formats.text import streams
from tests.formats.motions.small_bvh import (
    FIRST_ROW_LINE,
    HEADER,
    HIERARCHY,
    NAMES,
    POSITIONS,
    ROWS,
    TEXT,
    TURNS,
    assert_close,
    chain,
    renamed,
)

BODY = "".join(ROWS)
SPELLINGS = {
    "plain": TEXT,
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "no final line end": TEXT.rstrip(),
    "dos end of file": TEXT + "\x1a",
    "blank lines": TEXT.replace("\n", " \n\n"),
    "tabs": TEXT.replace(" ", "\t"),
    "hierarchy on one line": HIERARCHY.replace("\n", " ") + TEXT.removeprefix(HIERARCHY),
    "capital channels": TEXT.replace("rotation", "ROTATION").replace("End Site", "END SITE"),
    "small keywords": TEXT.replace("JOINT", "joint").replace("OFFSET", "Offset").replace("MOTION", "motion"),
    "frames time": TEXT.replace("Frame Time", "Frames Time"),
    "no end site": TEXT.replace("End Site\n      {\n        OFFSET 0.0 0.5 0.0\n      }", ""),
    "comments": "# a\n" + HEADER.replace("Frame", "// b\nFrame") + "# c\n" + BODY,
    "exponents": TEXT.replace("2.5", "25e-001").replace("-7.5", "-.75E+1").replace(" 0.0\n", " 1e-007\n"),
    "a hundred decimals": TEXT.replace("-7.5", f"{-7.5:.100f}"),
    "glued signs": TEXT.replace(" -", "-"),
    "decimal commas": TEXT.replace(".", ","),
    "a lone decimal comma": HEADER + BODY.replace(".0", "").replace("-7.5", "-7,5"),
    "decimal commas, semicolons": HEADER + BODY.replace(".", ",").replace(" ", ";"),
    "commas between values": HEADER + BODY.replace(" ", ","),
    "commas and spaces": HEADER + BODY.replace(" ", ", "),
    "gzip": gzip.compress(TEXT.encode()),
    "gzip of utf-16": gzip.compress(TEXT.replace("\n", "\r\n").encode("utf-16")),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spelling_changes_nothing(read, spelling):
    motion = read(SPELLINGS[spelling])
    assert (motion.skeleton.names, motion.fps, motion.warnings) == (NAMES, 25, ())
    assert_close(motion.positions(), POSITIONS)


@pytest.mark.parametrize("name", ["TAKE.BVH", "take.bvh.txt", "踊り 1.bvh.gz", "take"])
def test_content_counts_and_not_the_suffix(read, name):
    assert_close(read(TEXT, name).positions(), POSITIONS)


def test_several_roots_are_kept(read):
    second = "ROOT Partner\n{\nOFFSET 0 0 0\nCHANNELS 1 Xposition\n}\nMOTION"
    motion = read(HEADER.replace("MOTION", second) + BODY.replace("\n", " 8\n"))
    assert_close(motion.positions()[:, :3], POSITIONS)
    assert_close(motion.positions()[:, 3], [[8, 0, 0]] * 3)
    assert "2 skeletons" in motion.warnings[0]
    assert 3 not in motion.body.members


def test_a_calibration_pose_is_kept_and_named(read):
    motion = read(chain([TURNS] * 2, [[0] * 6] + [[80 + frame, 0, 0, 0, 0, 0] for frame in range(9)]))
    assert (len(motion), motion.first_danced_frame) == (10, 1)
    assert "calibration" in motion.warnings[0]


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (("Bip01 Pelvis", "rig:spine.001", "HEAD#_End"), "ascii"),
        (("Motion", "End", "Joint Offset"), "ascii"),
        *[
            (("腰", "胸ソ表", "頭𠮷"), encoding)
            for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ],
        (("腰", "ソ表能", "ボーン"), "cp932"),  # second bytes that look like a backslash or a brace
        (("ｾﾝﾀｰ", "ﾑﾈ", "ｱﾀﾏ"), "cp932"),
        (("ｾﾝﾀｰ", "ｼﾞｮｳﾊﾝｼﾝ", "頭"), "cp932"),
        (("こし", "むね", "あたま"), "euc_jp"),
        (("Bacia", "Pescoço", "Cabeça"), "latin-1"),
        (("Hüfte", "Rücken", "Schädel"), "latin-1"),
    ],
)
def test_names_are_kept(read, names, encoding):
    motion = read(renamed(names).encode(encoding))
    assert motion.skeleton.names == names
    assert len(motion.warnings) == (encoding in ("cp932", "euc_jp", "latin-1"))
    assert_close(motion.positions(), POSITIONS)


def test_repeated_names_are_numbered(read):
    assert read(renamed(["a", "a", "a_2"])).skeleton.names == ("a", "a_3", "a_2")


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("Frames: 3", "Frames: 4000000000", "there are 3"),
        ("Frames: 3", "Frames: 1", "there are 3"),
        ("}\nMOTION", "MOTION", "lacks a closing brace"),
        ("MOTION", "}\n}\nMOTION", "Line 21: a stray closing brace"),
        ("CHANNELS 3", "CHANNELS 6", "Line 9: CHANNELS promises 6"),
        ("JOINT Chest", "JOINT", "numbered: joint_2"),
        *[("-7.5", gap, "not numbers") for gap in ("nan", "-nan(ind)", "-1.#IND00", "inf", "1e99")],
    ],
)
def test_a_repair_is_right_and_reported_once(read, old, new, warning):
    motion = read(TEXT.replace(old, new))
    assert [warning in text for text in motion.warnings] == [True]
    assert_close(motion.positions(), POSITIONS)


@pytest.mark.parametrize("row", ["1.0 10.0\n", "7 " * 13 + "\n"])
def test_a_row_of_another_width_is_filled_and_shifts_nothing(read, row):
    motion = read(HEADER + ROWS[0] + row + ROWS[2])
    assert_close(motion.positions()[::2], POSITIONS[::2])
    assert_close(motion.positions()[1, 2], [1, 12.5 + 0.5**0.5, -7.5 + 0.5**0.5])
    assert f"line {FIRST_ROW_LINE + 1}" in motion.warnings[0]


@pytest.mark.parametrize(
    ("time", "fps", "warns"),
    [
        (".0083333", 120, False),
        ("0.0333", 30, False),
        ("0.025", 40, False),
        ("0.03336670", 29.97, False),
        ("0.017", 60, True),
        ("0.008000", 120, True),
        ("0.03", 30, True),
        ("120", 120, True),
        ("16.667", 60, True),
        *[(time, 30, True) for time in ("0", "-1", "nan", "", "1e999")],
    ],
)
def test_frame_time(read, time, fps, warns):
    motion = read(TEXT.replace("0.04", time))
    assert (motion.fps, len(motion), len(motion.warnings)) == (pytest.approx(fps), 3, warns)


def test_the_rate_can_be_overruled(read):
    motion = read(TEXT.replace("0.04", "0"), fps=50)
    assert (motion.fps, motion.warnings) == (50, ())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_pieces_may_end_anywhere(read, monkeypatch, encoding, line_end):
    text = renamed(["腰", "胸", "頭"]).replace("Frames: 3", "Frames: 61") + BODY * 19 + "1 2\n"
    monkeypatch.setattr(reader, "_LONGEST_HEADER", len(HEADER) + 20)
    for size in (4, 5, 7, 50, 51):
        monkeypatch.setattr(streams, "_PIECE", size)
        motion = read(text.replace("\n", line_end).encode(encoding))
        assert motion.skeleton.names == ("腰", "胸", "頭")
        assert_close(motion.positions()[:60], np.tile(POSITIONS, (20, 1, 1)))
        assert f"line {FIRST_ROW_LINE + 60}" in motion.warnings[-1]


def test_files_of_real_exporters(data):
    references = sorted((data / "formats" / "bvh").glob("*.expected.json"))
    assert references
    for reference in references:
        wanted = json.loads(reference.read_text(encoding="utf-8"))
        motion = read_motion(reference.with_name(wanted["file"]))
        assert (len(motion), list(motion.skeleton.names)) == (wanted["frames"], wanted["joints"]), reference
        places = np.array(list(wanted["positions"].values()))
        found = motion.positions(np.array([int(frame) for frame in wanted["positions"]]))
        assert np.abs(found - places).max() < 1e-4 * np.ptp(places, axis=1).max(), reference


def test_blank_lines_before_the_hierarchy_count_in_a_rows_line(read):
    assert f"line {FIRST_ROW_LINE + 3}" in read("\n\n" + HEADER + ROWS[0] + "1 2\n" + ROWS[2]).warnings[0]
