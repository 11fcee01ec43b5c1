"""A file of each released format version must open whole in every later release. Never remake these files."""

import shutil
from contextlib import closing
from pathlib import Path

import pytest

from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.notation.score import Entry
from buyofu_studio.project import items
from buyofu_studio.project.commands import codes
from buyofu_studio.project.exchange.exports import read_segments
from buyofu_studio.project.items.blends import blend_setup
from buyofu_studio.project.items.hand_shapes import saved_shapes
from buyofu_studio.project.items.media import Media, media_of
from buyofu_studio.project.items.scores import saved_score
from buyofu_studio.project.items.tempo import given_pulse
from buyofu_studio.project.project import Project, read_document
from buyofu_studio.project.storage.schema import FORMAT_VERSION
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.synthesis.style.mix import Mix

RELEASED = Path(__file__).parent / "released"


@pytest.fixture
def version_1(tmp_path):
    return Path(shutil.copy(RELEASED / "version_1.buyofu", tmp_path))


def test_the_current_format_has_its_file():
    assert (RELEASED / f"version_{FORMAT_VERSION}.buyofu").exists()


def test_version_1_keeps_its_segments_codes_and_motions(version_1):
    assert [
        (row.start_frame, row.end_frame, row.code, row.status, row.note) for row in read_segments(version_1)
    ] == [
        (0, 2, "送り足", "accepted", ""),
        (2, 4, "", "rejected", ""),
        (4, 6, "送り足", "edited", "腰を低く"),
        (6, 8, "C", "proposed", ""),
        (0, 6, "paper", "accepted", ""),
    ]
    document = read_document(version_1)
    dancer, glove = (take.motion for take in document.takes.values())
    assert (document.codes[1].note, document.codes[1].colour, document.heads[2].part) == (
        "右足から",
        "#56b4e9",
        "right_hand",
    )
    assert dancer.positions()[7, dancer.skeleton.names.index("Head")] == pytest.approx(
        [0.057, 137.598, 1.341], abs=1e-3
    )
    assert (dancer.fps, glove.glove.values.shape, len(glove.body.fingers)) == (60, (6, 45), 5)


def test_version_1_keeps_what_the_tools_stored(version_1):
    document = read_document(version_1)
    assert document.heads[1].settings == Settings(method="som", count=4, pulse=Pulse(124, 0.25))
    assert (given_pulse(document, 1), media_of(document, 1)) == (
        Pulse(124, 0.25),
        Media(Path("音楽.wav"), 1.5),
    )
    assert saved_score(document) == (Entry(1, repeats=2, mirrored=True), Entry(3, tempo=1.5, occurrence=0))
    assert saved_shapes(document)[0].fingers == ("bent", "straight", "bent", "bent", "straight")
    assert items.stored(document, "gesture_sequence") == "rock きつね"
    blend = blend_setup(document)
    assert ([side.name for side in blend.sides], blend.stops) == (["師匠", "弟子"], ((2, 2),))
    assert blend.mix == Mix(ratio=0.25, pose=0.75, parts={"head": 1.0}, stops={2: 0.5})


def test_version_1_can_be_edited(version_1):
    with closing(Project.open(version_1)) as project:
        project.apply(codes.rename_code(project.document, 3, "手拍子"))
    assert read_segments(version_1)[3].code == "手拍子"
