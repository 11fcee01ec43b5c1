import pytest

from buyofu_studio.formats.motions.table_kinds import TableKind, table_kind


def points(*names):
    return ",".join(f"{name}.{axis}" for name in names for axis in "xyz")


@pytest.mark.parametrize(
    ("header", "value", "kind"),
    [
        (points("a", "b"), 20, TableKind.POINTS),
        (points("a"), 20, TableKind.OTHER),
        ("joint,x,y,z", 20, TableKind.POINTS),
        ("time,thumb1,index1", 20, TableKind.GLOVE),
        ("time,index,ch1", 20, TableKind.OTHER),
        # A glove may carry up to three trackers.
        ("thumb1,index1," + points(*"abc"), 20, TableKind.GLOVE),
        ("thumb1,index1," + points(*"abc"), 900, TableKind.GLOVE),
        ("thumb1,index1," + points(*"abcd"), 20, TableKind.POINTS),
        ("index," + points(*"ab"), 20, TableKind.POINTS),
        # Three columns for a finger's joint are its angles or its place.
        (points("thumb1", "index1"), 900, TableKind.GLOVE),
        (points("thumb1", "index1", "wrist"), 20, TableKind.GLOVE),
        (points("thumb1", "index1", "wrist"), 900, TableKind.POINTS),
        ("frame," + points("thumb1", "index1", "wrist"), 20, TableKind.POINTS),
    ],
)
def test_the_header_and_the_range_of_values_tell_points_from_a_glove(tmp_path, header, value, kind):
    (tmp_path / "table.csv").write_text(
        f"{header}\n" + ",".join([str(value)] * len(header.split(","))) + "\n"
    )
    assert table_kind(tmp_path / "table.csv") is kind
