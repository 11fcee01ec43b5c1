"""What is kept apart, and what is recognised, when annotations travel between projects."""

import numpy as np
import pympi
import pytest

from buyofu_studio.notation import Signature, TierKind, edits
from buyofu_studio.project import examples
from buyofu_studio.project.commands import codes, takes, tiers
from buyofu_studio.project.commands.labels import with_labels
from buyofu_studio.project.document import Change, Recording
from buyofu_studio.project.exchange.annotation_import import (
    add_annotations,
    add_codebook,
    export_codebook,
    read_annotations,
    read_codebook,
)
from buyofu_studio.project.exchange.exports import export
from buyofu_studio.project.project import Project
from buyofu_studio.project.storage.store import Store
from tests.project.exchange.annotated import blank
from tests.support import document_with, short_motion, spelled


def brought(document, path, take=1, **options):
    found = read_annotations(path, document.takes[take].motion, **options)
    return document.after(add_annotations(document, take, found))


def named(letters, name="送り足"):
    document = document_with(letters)
    document = document.after(codes.recolour_code(document, 2, "#123456"))
    return document.after(codes.rename_code(document, 1, name))


def codes_of(document, tier):
    return [segment.code for segment in document.tiers[tier].segments]


@pytest.mark.parametrize("route", [".csv", ".eaf", "project"])
def test_only_given_names_match_those_of_another_project(tmp_path, route):
    salsa, indian = named("ABC"), named("ABCAB")
    if route == "project":
        after = indian.after(tiers.import_tiers(indian, 1, salsa, "salsa"))
    else:
        export(salsa, tmp_path / f"salsa{route}")
        after = brought(indian, tmp_path / f"salsa{route}")
    assert codes_of(after, 2) == [1, 4, 5]
    assert spelled(after, 1) == spelled(indian, 1)
    assert len({code.name for code in after.codes.values()}) == 5
    assert [code.is_named for code in after.codes.values()] == [True, False, False, False, False]


@pytest.mark.parametrize("suffix", [".csv", ".eaf"])
def test_a_project_knows_its_own_letters_when_they_come_back(tmp_path, suffix):
    document = named("ABC")
    export(document, tmp_path / f"a{suffix}")
    assert codes_of(brought(document, tmp_path / f"a{suffix}"), 2) == [1, 2, 3]


def test_a_letter_that_a_person_wrote_takes_the_name_from_an_automatic_one():
    document = document_with("AB")
    document = document.after(takes.add_take(document, "other", Recording(short_motion())))
    after = with_labels(document, 2, [(0, 10, "A")])
    assert (spelled(after, 1), spelled(after, 2)) == (["C", "B"], ["A"])


def test_a_codebook_filled_in_a_spreadsheet_reaches_its_own_letters_only(tmp_path):
    document, path = document_with("AB"), tmp_path / "codes.csv"
    export_codebook(document.after(codes.describe_codes(document, [1], reading="えー", group="足")), path)
    path.write_text(path.read_text("utf-8-sig").replace("\nB,", "\n手拍子,"), "utf-8")
    after = document.after(add_codebook(document, read_codebook(path)))
    assert [(c.name, c.reading, c.group) for c in after.codes.values()] == [
        ("A", "えー", "足"),
        ("手拍子", "", ""),
    ]
    other = document_with("AB")
    assert [other.after(add_codebook(other, read_codebook(path))).codes[n] for n in (1, 2)] == list(
        other.codes.values()
    )


@pytest.fixture
def sung(tmp_path):
    """A signed step, a line of a song, a catalogue and a described code."""
    (tmp_path / "歌詞.txt").write_text("0\t1\t" + "ヨイ" * 150 + "\n", "utf-8")
    document = brought(named("AB"), tmp_path / "歌詞.txt", text_tiers=["歌詞"])
    project = Project(Store.create(tmp_path / "a.buyofu", document), document)
    project.author = "記録 係"
    project.apply(Change("", {1: edits.accept(document.tiers[1].segments[:1])}))
    project.apply(takes.catalogue_takes(project.document, {1: {"dance": "=盆踊り", "code": "K-1"}}))
    project.apply(codes.describe_codes(project.document, [1], reading="おくりあし", description="送る"))
    project.close()
    return project.document


@pytest.mark.parametrize("suffix", [".csv", ".eaf"])
def test_text_and_signatures_go_out_and_come_back(sung, tmp_path, suffix):
    export(sung, tmp_path / f"a{suffix}")
    back = brought(blank(), tmp_path / f"a{suffix}")
    assert [head.kind for head in back.heads.values()] == [TierKind.STEPS, TierKind.TEXT]
    assert [(s.code, s.note) for s in back.tiers[2].segments] == [(None, "ヨイ" * 150)]
    assert back.tiers[1].segments[0].signature == sung.tiers[1].segments[0].signature != Signature()
    assert [head.id for head in examples.evidence(back)] == [1]


def test_elan_shows_text_as_text_and_carries_the_catalogue(sung, tmp_path):
    export(sung, tmp_path / "a.eaf")
    elan, back = pympi.Eaf(str(tmp_path / "a.eaf")), brought(blank(), tmp_path / "a.eaf")
    assert elan.get_annotation_data_for_tier("歌詞") == [(0, 1000, "ヨイ" * 150)]
    assert "CONTROLLED_VOCABULARY_REF" not in elan.linguistic_types["buyofu:text:whole_body"]
    assert (back.takes[1].catalogue, back.codes[1]) == (sung.takes[1].catalogue, sung.codes[1])


def test_tables_and_arrays_keep_their_old_columns_and_gain_the_catalogue(sung, tmp_path):
    for name in ("a.csv", "a.npz", "clips"):
        export(sung, tmp_path / name)
    old = "take,tier,start_frame,end_frame,start_s,end_s,code,status,confidence,note,"
    header, first, *_ = (tmp_path / "a.csv").read_text("utf-8-sig").splitlines()
    assert header.startswith(old) and header.endswith(",take_notes,take_code")
    assert first.endswith(",おくりあし,,'=盆踊り,,,,,,,,K-1")
    assert (tmp_path / "clips" / "segments.csv").read_text("utf-8-sig").startswith(old + "file,")
    assert len(list((tmp_path / "clips").glob("*.bvh"))) == 2
    arrays = np.load(tmp_path / "a.npz")
    released = "positions fps up joint_names parents labels segments status confidence tier_names tier_parts"
    assert {*released.split(), "code_names", "status_names"} <= set(arrays)
    assert dict(arrays["catalogue"]) == {"dance": "=盆踊り", "code": "K-1"}
    assert (arrays["segment_notes"][2], arrays["segment_signatures"][0, 0]) == ("ヨイ" * 150, "記録 係")
