from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pympi
import pytest
import xmlschema
from hypothesis import given, settings
from hypothesis import strategies as st

from buyofu_studio.errors import FileError
from buyofu_studio.notation import Status
from buyofu_studio.notation.codes import storable
from buyofu_studio.project.commands.tiers import add_tier
from buyofu_studio.project.exchange.annotation_import import read_annotations, read_codebook
from buyofu_studio.project.exchange.take_exports import export_eaf
from buyofu_studio.project.items.media import Media, media_of, set_media
from buyofu_studio.segmentation.curves import principal_curves
from tests.project.exchange.annotated import WHOLE, annotated, blank, imported, long_motion, spans
from tests.support import short_motion

MOTION = replace(short_motion(), fps=10.0)


def annotation(key, text, **links):
    tag = "REF_ANNOTATION" if "ANNOTATION_REF" in links else "ALIGNABLE_ANNOTATION"
    attributes = " ".join(f'{name}="{value}"' for name, value in links.items())
    value = f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE>"
    return f'<ANNOTATION><{tag} ANNOTATION_ID="{key}" {attributes}>{value}</{tag}></ANNOTATION>'


def aligned(key, start, end):
    return annotation(key, key, TIME_SLOT_REF1=start, TIME_SLOT_REF2=end)


def foreign(tiers, header=""):
    slots = '<TIME_SLOT TIME_SLOT_ID="t0" TIME_VALUE="0"/><TIME_SLOT TIME_SLOT_ID="t6" TIME_VALUE="6000"/>'
    body = "".join(f'<TIER TIER_ID="{name}">{"".join(listed)}</TIER>' for name, listed in tiers.items())
    times = f'<TIME_ORDER>{slots}<TIME_SLOT TIME_SLOT_ID="u"/></TIME_ORDER>'
    return f"<ANNOTATION_DOCUMENT><HEADER>{header}</HEADER>{times}{body}</ANNOTATION_DOCUMENT>"


@pytest.fixture
def exported(tmp_path):
    """With music, an empty tier, and a tier named like one of the dependent tiers."""
    (tmp_path / "囃子 1.wav").touch()
    document = annotated(MOTION)
    document = document.after(set_media(document, 1, Media(tmp_path / "囃子 1.wav", 2.5)))
    document = document.after(add_tier(document, 1, "right_hand", "Whole body / status"))
    export_eaf(document, 1, tmp_path / "盆 踊り.eaf")
    return document, tmp_path / "盆 踊り.eaf"


def test_out_and_in_changes_nothing(exported):
    before, path = exported
    after, warnings = imported(path, MOTION)
    assert (after.heads, after.tiers, after.codes) == (before.heads, before.tiers, before.codes)
    assert media_of(after, 1) == media_of(before, 1) and not warnings
    path.with_suffix(".pfsx").unlink()
    assert imported(path, MOTION)[0].codes == before.codes


@settings(max_examples=25)
@given(
    note=st.text(st.sampled_from("_x0041\r\n\t \x01\x1a\x85\ufffe<&]>あ")).map(storable),
    fps=st.sampled_from([29.97, 59.94, 119.88, 240.0, 960.0, 2000.0]),
    confidence=st.floats(0, 1, width=32),
)
def test_any_text_and_rate_come_back(tmp_path, note, fps, confidence):
    motion = replace(MOTION, fps=fps)
    before = annotated(motion, tuple(replace(s, note=note, confidence=confidence) for s in WHOLE))
    export_eaf(before, 1, tmp_path / "take.eaf")
    assert imported(tmp_path / "take.eaf", motion)[0].tiers == before.tiers


def test_the_schema_accepts_it(exported, data, tmp_path):
    schema = xmlschema.XMLSchema(str(data / "formats/eaf/EAFv3.0.xsd"), allow="local")
    export_eaf(blank(), 1, tmp_path / "blank.eaf")
    for path in (exported[1], tmp_path / "blank.eaf"):
        schema.validate(path.read_text("utf-8"), use_location_hints=False)


def test_pympi_reads_it_and_its_edits_come_back(exported, tmp_path):
    eaf = pympi.Eaf(str(exported[1]))
    assert eaf.get_annotation_data_for_tier("Whole body") == [
        *((0, 3100, "送り足"), (3100, 5900, "=1+1 & <b>")),
        *((5900, 8000, ""), (9000, 12000, "")),
    ]
    assert len(eaf.get_cv_entries("Buyo-fu")) == 3
    assert eaf.get_linked_files()[0]["TIME_ORIGIN"] == "2500"
    assert int(dict(eaf.get_properties())["lastUsedAnnotationId"]) == max(int(a[1:]) for a in eaf.annotations)
    eaf.add_annotation("Whole body", 8000, 9000, "new")
    eaf.to_file(str(tmp_path / "edited.eaf"))
    document, _ = imported(tmp_path / "edited.eaf", MOTION)
    first, second, third, added, last = document.tiers[1].segments
    assert (first, second, third, last) == WHOLE
    assert (added.start, added.end, added.status) == (80, 90, Status.ACCEPTED)


def test_the_curve_is_linked_configured_and_shown(exported):
    _, path = exported
    samples, configuration = ElementTree.parse(path).findall("HEADER/LINKED_FILE_DESCRIPTOR")
    assert configuration.get("LINK_URL").endswith("_tsconf.xml")
    source = ElementTree.parse(path.parent / configuration.get("RELATIVE_LINK_URL")).find("tracksource")
    assert source.get("source-url") == samples.get("LINK_URL")
    assert ElementTree.parse(path.with_suffix(".pfsx")).findtext("prefList/String") == source[1].get("name")
    times, values = np.loadtxt(path.parent / samples.get("RELATIVE_LINK_URL"), delimiter=",").T
    np.testing.assert_allclose(values, principal_curves(MOTION, 1).values[:, 0], atol=1e-5)
    np.testing.assert_allclose(np.diff(times), 0.1, atol=1e-4)


def test_colours_chosen_in_elan_win_and_its_other_preferences_are_kept(exported):
    document, path = exported
    saved = path.with_suffix(".pfsx")
    text = saved.read_text("utf-8").replace("18,52,86", "255,0,0")
    saved.write_text(text.replace("</preferences>", '<pref key="Zoom"/></preferences>'), "utf-8")
    assert read_codebook(path)[0].colour == "#ff0000"
    export_eaf(document, 1, path)
    assert read_codebook(path)[0].colour == "#123456" and "Zoom" in saved.read_text("utf-8")


def test_a_failed_export_writes_none_of_its_files(tmp_path):
    (tmp_path / "take_tsconf.xml").mkdir()
    with pytest.raises(FileError):
        export_eaf(annotated(), 1, tmp_path / "take.eaf")
    assert [path.name for path in tmp_path.iterdir()] == ["take_tsconf.xml"]


def test_referring_and_unaligned_annotations_get_shares_and_are_reported(tmp_path):
    second = annotation("y", "y", ANNOTATION_REF="b", PREVIOUS_ANNOTATION="x")
    tiers = {
        "parts": [second, annotation("x", "x", ANNOTATION_REF="b")],
        "halves": [aligned("a", "t0", "u"), aligned("b", "u", "t6")],
        "steps": [aligned("s", "t0", "t6"), aligned("lost", "t6", "nowhere")],
        "gloss": [annotation("g", "g", ANNOTATION_REF="s"), annotation("loop", "", ANNOTATION_REF="loop")],
    }
    (tmp_path / "take.eaf").write_text(foreign(tiers))
    document, warnings = imported(tmp_path / "take.eaf", MOTION)
    assert spans(document) == {
        "parts": [(30, 45, "x"), (45, 60, "y")],
        "halves": [(0, 30, "a"), (30, 60, "b")],
        "steps": [(0, 60, "s")],
        "gloss": [(0, 60, "g")],
    }
    assert [warning.partition(":")[0].split()[-1] for warning in warnings] == [
        "y",
        "x",
        "a",
        "b",
        "lost",
        "loop",
    ]


def test_media_is_found_beside_a_document_that_has_moved(tmp_path):
    link = '<MEDIA_DESCRIPTOR MEDIA_URL="file:///D:/old/a%20b.mp4" TIME_ORIGIN="1250"/>'
    (tmp_path / "take.eaf").write_text(foreign({"steps": [aligned("s", "t0", "t6")]}, link))
    assert "was not found" in imported(tmp_path / "take.eaf", MOTION)[1][0]
    (tmp_path / "a b.mp4").touch()
    assert media_of(imported(tmp_path / "take.eaf", MOTION)[0], 1) == Media(tmp_path / "a b.mp4", 1.25)


@pytest.mark.parametrize("encoding", ["Shift_JIS", "UTF-16"])
def test_a_declared_encoding_is_honoured(tmp_path, encoding):
    text = f'<?xml version="1.0" encoding="{encoding}"?>' + foreign({"足": [aligned("送り", "t0", "t6")]})
    (tmp_path / "take.eaf").write_text(text, encoding)
    document, warnings = imported(tmp_path / "take.eaf", MOTION)
    assert spans(document) == {"足": [(0, 60, "送り")]} and not warnings


@pytest.mark.parametrize("definition", ['"text"', 'SYSTEM "other.txt"'])
def test_entities_are_not_expanded(tmp_path, definition):
    (tmp_path / "other.txt").write_text("text")
    (tmp_path / "take.eaf").write_text(f"<!DOCTYPE d [<!ENTITY e {definition}>]>" + foreign({}, "&e;"))
    with pytest.raises(FileError, match="entities"):
        imported(tmp_path / "take.eaf")


def test_real_documents_lose_nothing_and_agree_with_pympi(data):
    motion = long_motion()
    for path in (data / "formats/eaf").glob("*.eaf"):
        found, peer = read_annotations(path, motion), pympi.Eaf(str(path), suppress_version_warning=True)
        left_out = sum("left out" in warning for warning in found.warnings)
        assert sum(len(tier.annotations) for tier in found.tiers) + left_out == len(peer.annotations)
        ours = {(tier.name, each.start, each.end) for tier in found.tiers for each in tier.annotations}
        for name, (annotations, *_) in peer.tiers.items():
            for start, end, *_ in annotations.values():
                if None not in (times := (peer.timeslots[start], peer.timeslots[end])):
                    frames = [round(time / 1000 * motion.fps) for time in times]
                    assert frames[0] == frames[1] or (name, *frames) in ours
