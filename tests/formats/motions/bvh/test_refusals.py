import gzip

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.bvh import hierarchy
from buyofu_studio.formats.motions.motion_files import read_motion, write_motion
from buyofu_studio.formats.text import streams
from buyofu_studio.formats.text.limits import Limit
from tests.formats.motions.small_bvh import FIRST_ROW_LINE, HEADER, HIERARCHY, ROWS, TEXT, chain

UNUSABLE = {
    "empty": ("", 1, "empty"),
    "blank": (" \n\n", 1, "empty"),
    "web page": ("\n<!DOCTYPE html>", 2, "not a BVH"),
    "no joints": ("HIERARCHY\nMOTION\n", 1, "no ROOT"),
    "cut short": (TEXT[: TEXT.index("JOINT Head")], 9, "middle of the hierarchy"),
    "no motion": (HIERARCHY, 20, "no MOTION"),
    "no rows": (HEADER, FIRST_ROW_LINE - 1, "no rows"),
    "short offset": (TEXT.replace("0.0 2.5 0.0", "0.0 2.5"), 8, "three numbers"),
    "unknown channel": (TEXT.replace("Yposition", "Ywobble"), 5, "Ywobble"),
    "unknown word": (TEXT.replace("JOINT Head", "BONE Head"), 10, "BONE"),
    "no brace": (TEXT.replace("Chest\n  {", "Chest"), 7, "outside"),
    "another skeleton's rows": (HEADER + "0 0 0\n" * 2 + ROWS[0], FIRST_ROW_LINE, "3 values"),
    "no numbers": (HEADER + "x " * 12, FIRST_ROW_LINE, "no numbers"),
    "only scales": (chain(["Xscale"], [[1]]), 13, "nothing moves"),
}


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("case", UNUSABLE)
def test_a_refusal_names_line_and_cause(refusal, case, line_end):
    text, line, cause = UNUSABLE[case]
    error = refusal(text.replace("\n", line_end))
    assert cause in error.cause
    assert error.line == line


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    for path in (tmp_path / "missing.bvh", tmp_path):
        with pytest.raises(FileError, match=path.name):
            read_motion(path)


@pytest.mark.parametrize("kept", [2, 11, 100, -4])
def test_gzip_that_is_cut_short(refusal, kept):
    assert "cut short" in refusal(gzip.compress(TEXT.encode())[:kept]).cause


def test_nesting_up_to_the_limit_is_read_and_written(read, refusal, tmp_path):
    depth = hierarchy.DEEPEST_NESTING - 1  # the End Site is the last level
    write_motion(read(chain(["Xrotation"] * depth, [[0] * depth])), tmp_path / "deep.bvh")
    assert read_motion(tmp_path / "deep.bvh").points()[0, -1, 1] == depth + 1
    assert "nested deeper" in refusal(chain(["Xrotation"] * (depth + 1), [[0]])).cause


def test_too_many_joints(refusal):
    error = refusal("ROOT a {\n" + "JOINT b { }\n" * 100_000)
    assert ("more joints" in error.cause, error.line) == (True, hierarchy.MOST_JOINTS + 1)


@pytest.mark.parametrize(
    "pack", [bytes, gzip.compress, lambda raw: gzip.compress(raw) + gzip.compress(b"\n")]
)
def test_too_many_bytes_even_behind_a_small_gzip_trailer(tmp_path, pack):
    (tmp_path / "take.bvh").write_bytes(pack((TEXT + ROWS[0] * 100_000).encode()))
    with pytest.raises(FileError, match="more than the limit of 1 MB"):
        list(streams.whole_lines(tmp_path / "take.bvh", limit=Limit(1)))


@pytest.mark.parametrize(("filler", "cause"), [(b"0", "a line is longer"), (b"\n", "more lines")])
def test_a_gzip_bomb_is_refused_long_before_its_end(tmp_path, filler, cause):
    bomb, shares = tmp_path / "bomb.bvh.gz", []
    bomb.write_bytes(gzip.compress(TEXT.encode()) + gzip.compress(filler * 2**22) * 700)
    with pytest.raises(FileError, match=cause):
        read_motion(bomb, progress=shares.append)
    assert max(shares) < 0.1


def test_joints_without_channels_count_towards_the_limit_on_values(refusal, limit_values):
    limit_values(1000)
    assert "more values" in refusal(chain(["Xposition"] + [""] * 50, [[0]] * 10)).cause


def test_an_endless_hierarchy(refusal):
    assert (
        "hierarchy is longer than the limit of 4 MB" in refusal(HIERARCHY + ("#" * 999 + "\n") * 5000).cause
    )


@pytest.mark.parametrize("after", ["", "ROOT", "OFFSET", "CHANNELS 6", "End", "MOTION", "Frames", "0.04\n"])
def test_long_runs_of_one_sign_are_dealt_with(read, after):
    """Were any step quadratic, these would take hours."""
    for run in (" ", "\n", "}", "1", "e", "1,", "# \n", " Xa"):
        try:
            assert len(read(TEXT.replace(after, after + run * 200_000, 1))) >= 2
        except FileError as error:
            assert len(error.cause) < 300


WORDS = [b"{", b"}", b"\n", b" ", b"-", b",", b"nan", b"9e11", b"JOINT x {", b"End Site {", b"MOTION", b"\0"]
DAMAGE = st.tuples(st.integers(0, 999), st.integers(0, 30), st.sampled_from(WORDS) | st.binary(max_size=3))


@settings(max_examples=400)
@given(st.sampled_from([TEXT.encode(), TEXT.encode("utf-16")]), st.lists(DAMAGE, max_size=3), st.booleans())
def test_a_damaged_file_gives_a_sound_motion_or_our_error(tmp_path, content, damage, zipped):
    content = gzip.compress(content, mtime=0) if zipped else content
    for place, removed, inserted in damage:
        at = place * len(content) // 1000
        content = content[:at] + inserted + content[at + removed :]
    (tmp_path / "take.bvh").write_bytes(content)
    try:
        motion = read_motion(tmp_path / "take.bvh")
    except FileError as error:
        assert "take.bvh" in str(error)
        return
    assert np.isfinite(motion.body.to_stage(motion.points())).all()
    write_motion(motion, tmp_path / "again.bvh")
    assert read_motion(tmp_path / "again.bvh").skeleton.names == motion.skeleton.names
