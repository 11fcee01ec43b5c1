from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pympi
import pytest

from buyofu_studio.formats.annotations import Annotation, Annotations, AnnotationTier, CodeEntry, LinkedMedia
from buyofu_studio.formats.annotations.eaf.reader import read_eaf, read_vocabulary
from buyofu_studio.formats.annotations.eaf.time_series import TimeSeries
from buyofu_studio.formats.annotations.eaf.writer import write_eaf
from buyofu_studio.notation import Signature, Status, TierKind
from tests.formats.text.files import saved

CURVE = TimeSeries("Posture", "heights", 4, np.array([0.5, -2, 1]))
STEPS = (
    Annotation(10, 20, "bow", Status.EDITED, 0.5, "slow"),
    Annotation(25, 40, "bow", Status.REJECTED),
    Annotation(40, 41, ""),
)
SONG = Annotation(5, 15, "", Status.ACCEPTED, note="hai"), Annotation(15, 16, "", Status.REJECTED, note="yoi")
CONTENT = Annotations(
    (
        AnnotationTier("Steps", STEPS, "left_arm", kind=TierKind.STEPS),
        AnnotationTier("Song", SONG, kind=TierKind.TEXT),
    ),
    (CodeEntry("bow", "#0a80ff", "deep\r", "rei", "bend", "trunk", "u1"),),
    catalogue={"region": "Akita"},
)


@pytest.fixture
def written(tmp_path):
    def written(content=CONTENT, fps=10):
        write_eaf(tmp_path / "take.eaf", content, fps, CURVE)
        return tmp_path / "take.eaf"

    return written


def one_tier(*annotations):
    return replace(CONTENT, tiers=(AnnotationTier("Steps", annotations),))


def test_everything_comes_back(written, tmp_path):
    content = replace(CONTENT, media=LinkedMedia(saved(tmp_path / "song.wav", ""), 2.5))
    assert read_eaf(written(content), 10) == content


def test_pympi_finds_labels_in_the_tiers_and_details_only_where_there_are_any(written):
    eaf = pympi.Eaf(str(written()))
    assert {name: [each[:3] for each in eaf.get_annotation_data_for_tier(name)] for name in eaf.tiers} == {
        "Steps": [(1000, 2000, "bow"), (2500, 4000, ""), (4000, 4100, "")],
        "Steps / status": [(1000, 2000, "edited"), (2500, 4000, "rejected")],
        "Steps / confidence": [(1000, 2000, "0.5")],
        "Steps / note": [(1000, 2000, "slow")],
        "Steps / rejected code": [(2500, 4000, "bow")],
        "Song": [(500, 1500, "hai"), (1500, 1600, "")],
        "Song / status": [(500, 1500, "accepted"), (1500, 1600, "rejected")],
        "Song / note": [(1500, 1600, "yoi")],
    }
    assert set(eaf.annotations) == {f"a{number}" for number in range(1, 14)}
    assert dict(eaf.get_properties())["lastUsedAnnotationId"] == "13"


def test_every_end_has_a_slot_of_its_own_in_the_order_of_time(written):
    slots = ElementTree.parse(written()).findall("TIME_ORDER/TIME_SLOT")
    times = [500, 1000, 1500, 1500, 1600, 2000, 2500, 4000, 4000, 4100]
    assert [(slot.get("TIME_SLOT_ID"), int(slot.get("TIME_VALUE"))) for slot in slots] == [
        (f"ts{number}", time) for number, time in enumerate(times, 1)
    ]


def test_steps_refer_to_the_vocabulary_and_text_does_not(written):
    root = ElementTree.parse(written())
    (controlled,) = root.findall("LINGUISTIC_TYPE[@CONTROLLED_VOCABULARY_REF='Buyo-fu']")
    (linked,) = root.findall("TIER/ANNOTATION/*[@CVE_REF]")
    assert controlled.get("LINGUISTIC_TYPE_ID") == "buyofu:part:left_arm"
    assert linked.get("CVE_REF") == root.find("CONTROLLED_VOCABULARY/CV_ENTRY_ML").get("CVE_ID")


def test_a_dependent_tier_gives_way_to_a_tier_of_its_name(written):
    content = replace(CONTENT, tiers=(*CONTENT.tiers, AnnotationTier("Song / note", ())))
    names = [tier.get("TIER_ID") for tier in ElementTree.parse(written(content)).findall("TIER")]
    assert names[-2:] == ["Song / note′", "Song / note"]


def test_frames_that_milliseconds_cannot_tell_apart_come_back(written):
    exact = Annotation(4000, 4001, "bow")
    assert read_eaf(written(one_tier(exact), 4000), 4000).tiers[0].annotations == (exact,)


@pytest.mark.parametrize("by", ["dancer 2", ""])
@pytest.mark.parametrize("at", ["2024-08-15T09:30:00Z", ""])
def test_who_decided_and_when_each_come_back_without_the_other(written, by, at):
    path = written(one_tier(Annotation(1, 2, "bow", signature=Signature(by, at))))
    assert read_eaf(path, 10).tiers[0].annotations[0].signature == (by, at)


def test_the_curve_is_in_seconds_and_its_range_leaves_a_margin(written):
    folder = written().parent
    assert (folder / "take_curve.csv").read_text() == "0.0000,0.500000\n0.2500,-2.000000\n0.5000,1.000000\n"
    track = ElementTree.parse(folder / "take_tsconf.xml").find("tracksource/track")
    assert (track.get("name"), track.findtext("units")) == ("Posture", "heights")
    assert track.find("range").attrib == {"min": "-2.100000", "max": "2.100000"}


def test_a_flat_curve_still_has_a_range():
    flat = replace(CURVE, values=np.zeros(3)).configuration("file:///a.csv", "2024-08-15")
    assert 0 < float(flat.find("tracksource/track/range").get("max")) < 0.01


@pytest.mark.parametrize(
    ("levels", "colour"), [("255, 0, 16", "#ff0010"), ("300,0,0", ""), ("red", "#0a80ff")]
)
def test_a_colour_chosen_in_elan_counts(written, levels, colour):
    path = written()
    preferences = path.with_suffix(".pfsx")
    saved(preferences, preferences.read_text().replace("10,128,255", levels))
    assert read_vocabulary(path)[0].colour == colour


@pytest.mark.parametrize(
    ("before", "others"),
    [('<preferences><pref key="Zoom"/></preferences>', ["Zoom"]), ("<other><a/></other>", []), ("<", [])],
)
def test_sound_preferences_are_kept_and_ours_are_added_once(written, tmp_path, before, others):
    preferences = saved(tmp_path / "take.pfsx", before)
    written(), written()
    root = ElementTree.parse(preferences).getroot()
    ours = ["CV.ML.Prefs", "TimeSeriesViewer.NumberOfPanels", "TimeSeriesViewer.Panel-1"]
    assert [each.get("key") for each in root] == others + ours
    assert [each.text for each in root.iter("Object")] == ["10,128,255"]
    assert root.findtext("prefList/String") == "Posture"
