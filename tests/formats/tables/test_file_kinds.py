import pytest

from buyofu_studio.formats.file_kinds import FileKind, file_kind
from tests.formats.text.files import saved


def table(numeric, worded=""):
    """One row under the names in both, which are separated by spaces."""
    cells = dict.fromkeys(numeric.split(), "1") | dict.fromkeys(worded.split(), "bow")
    return f"{','.join(cells)}\n{','.join(cells.values())}\n"


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("song.MP3", FileKind.MEDIA),
        ("stage.mov", FileKind.MEDIA),
        ("steps.TextGrid", FileKind.LABELS),
        ("steps.eaf.gz", FileKind.LABELS),
        ("dance.bvh", FileKind.MOTION),
        ("letter.pdf", FileKind.MOTION),
        ("missing.csv", FileKind.MOTION),
    ],
)
def test_a_name_is_enough_for_all_but_tables(tmp_path, name, kind):
    assert file_kind(tmp_path / name) is kind


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("HIERARCHY\nROOT Hips\n{\n", FileKind.MOTION),
        ("name,note\nbow,slow\n", FileKind.LABELS),
        (table("start end a b c d"), FileKind.LABELS),
        (table("head_x head_y head_z toe_x toe_y toe_z"), FileKind.MOTION),
        (table("frame x y z", "joint"), FileKind.MOTION),
        (table("thumb index"), FileKind.GLOVE),
    ],
)
def test_a_table_is_told_by_the_names_of_its_columns(tmp_path, content, kind):
    assert file_kind(saved(tmp_path / "dropped.txt", content)) is kind


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (table("time a b c"), FileKind.GLOVE),
        (table("frame a b c"), FileKind.GLOVE),
        (table("time a b"), FileKind.LABELS),
        (table("a b c d e"), FileKind.GLOVE),
        (table("a b c d"), FileKind.LABELS),
        (table("a b c d e", "f g h"), FileKind.GLOVE),
        (table("a b c d e", "f g h i"), FileKind.LABELS),
    ],
)
def test_unknown_channels_are_a_gloves_if_they_are_many_and_nearly_all_of_the_table(tmp_path, content, kind):
    assert file_kind(saved(tmp_path / "dropped.csv", content)) is kind
