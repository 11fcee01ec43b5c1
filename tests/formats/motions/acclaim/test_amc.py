import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.acclaim.amc import Amc
from buyofu_studio.progress import silent


@pytest.fixture
def parsed(tmp_path):
    def parsed(text):
        (tmp_path / "take.amc").write_text(text)
        return Amc(tmp_path / "take.amc", silent)

    return parsed


def test_the_header_names_the_skeleton_and_the_settings(parsed):
    amc = parsed("#!OML:ASF C:\\my takes\\Hana 2.ASF\n# a\n:RADIANS\n:SAMPLES-PER-SECOND 30 Hz\n1\nroot 1\n")
    assert (amc.skeleton_name, amc.settings) == ("Hana 2.ASF", {"radians": "", "samples-per-second": "30"})


def test_a_frame_without_a_whole_row_is_nan(parsed):
    amc = parsed("1\nArm 1 2 # a comment\n2\narm 3\n3\n4\narm 4 5\n")
    np.testing.assert_array_equal(amc.values("arm", 2), [[1, 2], [np.nan] * 2, [np.nan] * 2, [4, 5]])
    assert amc.values("arm", 3) is None


def test_a_bone_may_be_named_by_a_number(parsed):
    assert parsed("1\n7 5\n").values("7", 1).tolist() == [[5]]


def test_a_row_holds_seven_numbers_at_most(parsed):
    assert parsed("1\na 1 2 3 4 5 6 7\nb 1 2 3 4 5 6 7 8\n").widths() == {"a": 7}


def test_a_name_in_no_more_than_half_of_the_frames_is_a_slip(parsed):
    frames = ["a 0 0\nb 0\nc 0 0 0\n", "a 0 0\nb 0\nc 0 0 0\n", "a 0 0\nb 0\n", "a 0 0\nb 0 0\n"]
    assert parsed("".join(f"{n}\n{rows}" for n, rows in enumerate(frames))).widths() == {"a": 2, "b": 1}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "line 1: there are no rows of motion"),
        (":DEGREES\n1\n2\n", "line 3: there are no rows of motion"),
        (":DEGREES\nroot 1 2 3\n", "line 2: this is not an AMC file"),
        ("1\na 0\n2\n3\n4\n", "line 5: there are more values"),
        ("1\na 0\n2\nb 0\n", "line 4: there are more values"),
    ],
)
def test_a_refusal_names_line_and_cause(parsed, limit_values, text, cause):
    limit_values(9)
    with pytest.raises(FileError, match=rf"take\.amc, {cause}"):
        parsed(text)
