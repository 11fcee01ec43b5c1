from pathlib import Path

import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.bvh.hierarchy import HierarchyParser


def parsed(text):
    parser = HierarchyParser(Path("take.bvh"), text)
    return parser.skeleton(), parser.warnings


def roots(names):
    return "".join(f"ROOT {name}\n{{ }}\n" for name in names)


def test_joints_hang_from_the_braces_around_them():
    skeleton, warnings = parsed(
        "ROOT a { JOINT b { JOINT c { OFFSET 1 2 3 } End Site { OFFSET 4 5 6 } } JOINT d { } } ROOT e { }"
    )
    assert (skeleton.names, skeleton.parents, warnings) == (tuple("abcde"), (-1, 0, 1, 0, -1), [])
    assert skeleton.offsets.tolist() == [[0, 0, 0], [0, 0, 0], [1, 2, 3], [0, 0, 0], [0, 0, 0]]
    assert (skeleton.tip_parents, skeleton.tip_offsets.tolist()) == ((1,), [[4, 5, 6]])


def test_tips_are_in_the_order_of_their_joints():
    skeleton, _ = parsed("ROOT a { JOINT b { End Site { OFFSET 1 0 0 } } End Site { OFFSET 2 0 0 } }")
    assert (skeleton.tip_parents, skeleton.tip_offsets[:, 0].tolist()) == ((0, 1), [2, 1])


@pytest.mark.parametrize(
    ("inside", "names"),
    [("CHANNELS 0", ("a",)), ("CHANNELS 1 Xrotation", ("a", "a_End")), ("JOINT b { }", ("a", "a_End", "b"))],
)
def test_an_end_site_that_moves_or_carries_a_joint_is_a_joint(inside, names):
    assert parsed(f"ROOT a {{ End Site {{ {inside} }} }}")[0].names == names


@pytest.mark.parametrize("numbers", ["1.5 -2 9e11", "1,5 -2 9e11", "1.5,-2,9e11", "1.5-2;9E+011"])
def test_spellings_of_an_offset(numbers):
    assert parsed(f"ROOT a {{ OFFSET {numbers} }}")[0].offsets.tolist() == [[1.5, -2, 9e11]]


def test_a_joint_may_have_nine_channels():
    names = [axis + kind for kind in ("position", "rotation", "scale") for axis in "XYZ"]
    skeleton, warnings = parsed(f"ROOT a {{ CHANNELS 9 {' '.join(names)} }}")
    assert (skeleton.channels, warnings) == ((tuple(names),), [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n}", "'}' where HIERARCHY should be"),
        ("ROOT a\nJOINT b {", "'a' is not followed by an opening brace"),
        ("ROOT a {\n{", "this opening brace follows no joint"),
        ("ROOT a { }\nOFFSET 1 2 3", "outside any joint's braces"),
        ("ROOT a {\nOFFSET 1 2 3 4", "OFFSET needs three numbers"),
        ("ROOT a {\nOFFSET 1 2 1e12", "OFFSET needs three numbers"),
        ("ROOT a {\nCHANNELS 3 }", "promises 3 names and has 0"),
        ("ROOT a {\nCHANNELS 10" + " Xrotation" * 10, "promises 10 names and has 10"),
    ],
)
def test_a_fault_is_refused_at_its_line(text, cause):
    with pytest.raises(FileError, match=rf"take\.bvh, line 2: .*{cause}"):
        parsed(text)


def test_2000_joints_are_the_most():
    assert len(parsed(roots(range(2000)))[0]) == 2000
    with pytest.raises(FileError, match=r"line 4001: .* limit of 2000"):
        parsed(roots(range(2001)))


def test_200_levels_are_the_deepest():
    assert len(parsed("JOINT {\n" * 200)[0]) == 200
    with pytest.raises(FileError, match=r"line 201: .* limit of 200$"):
        parsed("JOINT {\n" * 201)


@pytest.mark.parametrize(("count", "end"), [(6, "."), (7, ", ….")])
def test_the_first_five_numbered_joints_are_listed(count, end):
    _, (warning,) = parsed(roots("a" * count))
    assert warning.endswith(f"numbered: a_2, a_3, a_4, a_5, a_6{end}")
