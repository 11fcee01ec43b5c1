import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.acclaim.asf import Asf
from tests.formats.motions.small_takes import ASF


@pytest.fixture
def parsed(tmp_path):
    def parsed(text):
        (tmp_path / "hana.asf").write_text(text)
        return Asf(tmp_path / "hana.asf")

    return parsed


def test_a_bone_has_what_its_lines_say(parsed):
    text = ASF.replace("name upper", "NAME Upper # arm").replace("0 0 90 XYZ", "10 20 30 ZXY")
    bone = parsed(text.replace("dof rx ry", "dof RY, tx l")).bones["upper"]
    assert (bone.name, bone.parent, bone.direction.tolist(), bone.length) == ("Upper", "root", [0, 1, 0], 10)
    assert (bone.axis.tolist(), bone.axis_order, bone.freedoms) == ([10, 20, 30], "zxy", ("ry", "tx", "l"))


def test_what_is_not_said_is_zero_and_in_degrees(parsed):
    asf = parsed(":bonedata\nbegin\nname a\nend\n:hierarchy\nroot a\n")
    bone = asf.bones["a"]
    assert [each.tolist() for each in (asf.position, bone.direction, bone.axis)] == [[0, 0, 0]] * 3
    assert (asf.in_degrees, bone.length, bone.axis_order, bone.freedoms) == (True, 0, "xyz", ())


def test_the_root_may_be_described_after_the_bones(parsed):
    asf = parsed(ASF + ":root\norder rz ry\naxis YZX\norientation 4 5 6\n")
    root, last = asf.bones["root"], asf.bones["lower"]
    assert (root.freedoms, root.axis_order, root.axis.tolist()) == (("rz", "ry"), "yzx", [4, 5, 6])
    assert (last.freedoms, last.axis_order, last.axis.tolist()) == ((), "xyz", [0, 0, 0])


def test_bones_come_after_their_parents(parsed):
    text = ASF.replace("root upper", "root lower").replace("upper lower", "lower upper")
    assert list(parsed(text).bones) == ["root", "lower", "upper"]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        (ASF, "", 1, "no bones under :bonedata"),
        ("position 0 0 0", "position 0 0", 7, "position needs 3 number(s)"),
        ("name upper", "name", 11, "one name of its own"),
        ("length 10", "name other", 13, "one name of its own"),
        ("name lower", "name UPPER", 20, "one name of its own"),
        ("direction 0 1 0", "direction 0 x 0", 12, "direction needs 3 number(s)"),
        ("length 10", "length", 13, "length needs 1 number(s)"),
        ("90 XYZ", "90 XYX", 14, "'xyx' is not an order"),
        ("dof rx ry", "dof rx rx", 15, "each named once"),
        ("dof rx ry", "dof rx rw", 15, "a bone moves by"),
        ("upper lower", "upper " + "x" * 99, 28, f"'{'x' * 40}' is not a bone"),
        ("upper lower", "", 29, "'lower' is missing from :hierarchy"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_names_line_and_cause(parsed, old, new, line, cause):
    with pytest.raises(FileError, match=r"hana\.asf") as caught:
        parsed(ASF.replace(old, new))
    assert cause in caught.value.cause and caught.value.line == line
