import pytest

from buyofu_studio.formats.annotations import Annotation, CodeEntry, LinkedMedia
from buyofu_studio.notation import Signature, Status, TierKind
from tests.formats.annotations.eaf.documents import aligned, document, referring, tag, tier, value, vocabulary
from tests.formats.annotations.small_labels import tiers
from tests.formats.text.files import refused, saved

PLACE = "tier “Steps”, annotation a"


@pytest.fixture
def detailed(labels):
    """The one annotation, from 1 to 2 seconds, that has these dependent tiers; and the warnings."""

    def detailed(details, text="bow", fps=10):
        dependent = (
            tier(kind, referring(kind, "a", said), kind=f"buyofu:{kind}") for kind, said in details.items()
        )
        found = labels(document(tier("Steps", aligned("a", "t1", "t2", text)), *dependent), fps=fps)
        ((annotation,),) = (each.annotations for each in found.tiers)
        return annotation, list(found.warnings)

    return detailed


def header(**properties):
    return tag("HEADER", *(tag("PROPERTY", text, NAME=name) for name, text in properties.items()))


def test_dependent_tiers_say_more_of_their_parent_and_are_no_tiers_themselves(detailed):
    details = {
        "status": " Edited ",
        "confidence": "0",
        "note": "slow",
        "decided": "2024-08-15T09:30:00Z dancer 2",
    }
    annotation, warnings = detailed(details)
    assert (annotation, warnings) == (Annotation(10, 20, "bow", Status.EDITED, 0, "slow"), [])
    assert (annotation.place, annotation.signature) == (PLACE, Signature("dancer 2", "2024-08-15T09:30:00Z"))


@pytest.mark.parametrize(
    ("details", "warning"),
    [
        ({"status": "done"}, 'the status "done" is unknown'),
        ({"confidence": "1.5"}, 'the confidence "1.5" is not from 0 to 1'),
        ({"confidence": "high"}, 'the confidence "high" is not from 0 to 1'),
    ],
)
def test_a_detail_that_was_spoilt_is_reported_and_passed_over(detailed, details, warning):
    assert detailed(details) == (Annotation(10, 20, "bow"), [f"{PLACE}: {warning}"])


@pytest.mark.parametrize(
    ("typed", "text", "status"), [("", "bow", Status.REJECTED), ("turn", "turn", Status.EDITED)]
)
def test_a_rejected_segment_keeps_its_code_until_a_label_is_typed_on_it(detailed, typed, text, status):
    annotation, _ = detailed({"status": "rejected", "rejected code": "bow"}, typed)
    assert (annotation.text, annotation.status) == (text, status)


@pytest.mark.parametrize(("exact", "frames"), [("4001-7999", (4001, 7999)), ("4001-7000", (4000, 8000))])
def test_exact_frames_count_unless_the_annotation_has_been_moved(detailed, exact, frames):
    annotation, _ = detailed({"frames": exact}, fps=4000)
    assert (annotation.start, annotation.end) == frames


def test_annotations_without_an_exact_time_are_reported(labels):
    found = labels(
        document(tier("Steps", aligned("a", "t1", "u"), aligned("b", "u", "t2"), aligned("c", "t2", "v")))
    )
    assert tiers(found) == {"Steps": [(10, 15, ""), (15, 20, "")]}
    assert found.warnings[::2] == (
        f"{PLACE}: not aligned, so it was given an equal share of time",
        "tier “Steps”, annotation c: left out, as nothing gives it a time",
    )


@pytest.mark.parametrize(
    ("kind", "part", "read_as"),
    [
        ("buyofu:part:left_arm", "left_arm", TierKind.STEPS),
        ("buyofu:text:a:b", "a:b", TierKind.TEXT),
        ("v", "", TierKind.STEPS),
        ("default", "", None),
    ],
)
def test_a_tiers_type_gives_its_part_and_its_kind(labels, kind, part, read_as):
    (found,) = labels(document(tier("Steps", kind=kind), vocabulary())).tiers
    assert (found.part, found.kind) == (part, read_as)


def test_escapes_are_undone_only_where_the_document_says_that_it_has_them(labels):
    steps = tier("a_x0007_", aligned("a", "t1", "t2", "b_x000D_"))
    assert tiers(labels(document(steps))) == {"a_x0007_": [(10, 20, "b_x000D_")]}
    assert tiers(labels(document(header(**{"buyofu:escapes": ""}), steps))) == {"a\a": [(10, 20, "b\r")]}


def test_only_our_properties_make_the_catalogue(labels):
    properties = (
        header(**{"buyofu:catalogue:region": "Akita", "URN": "x"}),
        tag("HEADER", tag("PROPERTY", "y")),
    )
    assert labels(document(*properties)).catalogue == {"region": "Akita"}


def test_vocabularies_old_and_new_give_codes(labels):
    old = tag("CONTROLLED_VOCABULARY", tag("CV_ENTRY", "bow", DESCRIPTION="slow"))
    new = vocabulary(("c", value(""), value("turn")), ("d", value("")))
    ours = header(**{"buyofu:colour:c": "#56b4e9", "buyofu:group:c": "trunk", "buyofu:colour:bow": "red"})
    assert labels(document(ours, old, new)).codes == (
        CodeEntry("bow", note="slow"),
        CodeEntry("turn", "#56b4e9", group="trunk"),
    )


def test_the_media_is_the_first_that_is_found_or_else_the_first(labels, tmp_path):
    links = [{"MEDIA_URL": ""}, {"MEDIA_URL": "a.mp4"}, {"MEDIA_URL": "b.wav", "TIME_ORIGIN": "1250"}]
    text = document(tag("HEADER", *(tag("MEDIA_DESCRIPTOR", **link) for link in links)))
    found = labels(text)
    assert (found.media, found.warnings) == (
        LinkedMedia(tmp_path / "a.mp4", 0),
        ("the linked file “a.mp4” was not found",),
    )
    sound, found = saved(tmp_path / "b.wav", ""), labels(text)
    assert (found.media, found.warnings) == (LinkedMedia(sound, 1.25), ())


def test_an_encoding_that_is_not_declared_is_guessed_and_told(labels):
    (warning,) = labels(document(tier("送り足")), "cp932").warnings
    assert "read as cp932" in warning


def test_other_xml_is_refused(labels, path):
    with refused(path, "not an ELAN document"):
        labels(" <svg/>")
