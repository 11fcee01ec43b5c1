import pytest

from buyofu_studio.formats.annotations.catalogue_table import (
    field_named,
    read_catalogue_table,
    write_catalogue_table,
)
from tests.formats.text.files import saved


def test_usual_fields_are_known_in_any_language_and_others_keep_their_titles(path):
    (row,) = read_catalogue_table(saved(path, "ファイル名,演目,Hall\na.bvh,盆踊り,east\n"), pytest.fail)
    assert row.cells == {"take": "a.bvh", "dance": "盆踊り", "Hall": "east"}
    assert [field_named(title) for title in ("Recorded By", "Hall")] == ["recorder", "Hall"]


def test_every_take_has_a_cell_for_every_field(path):
    write_catalogue_table(path, [("a", {"Hall": "=east"}), ("b", {"region": "Akita"})])
    assert path.read_text("utf-8-sig").splitlines() == [
        "take,dance,region,performer,role,date,recorder,rights,notes,Hall",
        "a,,,,,,,,,'=east",
        "b,,Akita,,,,,,,",
    ]
