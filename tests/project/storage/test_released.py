"""A file of each released format version must open whole in every later release. Never remake these files."""

import shutil
import sqlite3
import subprocess
import sys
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
from buyofu_studio.project.storage import history
from buyofu_studio.project.storage.schema import FORMAT_VERSION
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.synthesis.style.mix import Mix
from tests.support import contents

RELEASED = Path(__file__).parent / "released"


KILLED_AT_A_STATEMENT = """
import os, sqlite3, sys
from itertools import count
from pathlib import Path
from buyofu_studio.project.project import Project

def writes(statement):
    return statement.startswith(("DROP", "CREATE", "INSERT", "COMMIT", "PRAGMA user_version ="))

def dying(*arguments, **options):
    database, numbers = connect(*arguments, **options), count()
    database.execute("PRAGMA cache_size = 1")  # so that pages reach the file before the commit
    die = lambda text: writes(text) and next(numbers) == last and os.kill(os.getpid(), 9)
    database.set_trace_callback(die)
    return database

connect, sqlite3.connect = sqlite3.connect, dying
for last, path in enumerate(sys.argv[1:]):
    if not os.fork():
        Project.open(Path(path))
        os._exit(0)
    os.wait()
"""


def copy_of_version_1(target):
    return Path(shutil.copy(RELEASED / "version_1.buyofu", target))


def format_of(path):
    with closing(sqlite3.connect(path)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


@pytest.fixture(params=["as released", "converted"])
def version_1(tmp_path, request):
    path = copy_of_version_1(tmp_path)
    if request.param == "converted":
        Project.open(path).close()
        assert format_of(path) == FORMAT_VERSION
    return path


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
    assert document.heads[1].settings == Settings(method="som", scale=2.0, count=4, pulse=Pulse(124, 0.25))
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


def test_reading_an_old_file_leaves_it_as_it_is(tmp_path):
    path = copy_of_version_1(tmp_path)
    assert [code.is_named for code in read_document(path).codes.values()] == [True, False, False, True]
    assert path.read_bytes() == (RELEASED / "version_1.buyofu").read_bytes()


@pytest.mark.skipif(sys.platform == "win32", reason="it forks")
def test_a_kill_at_any_statement_of_the_conversion_loses_nothing(tmp_path):
    paths = [copy_of_version_1(tmp_path / f"{number}.buyofu") for number in range(45)]
    whole = read_document(RELEASED / "version_1.buyofu")
    subprocess.run([sys.executable, "-c", KILLED_AT_A_STATEMENT, *paths], check=True)
    torn = [path for path in paths if path.read_bytes() != (RELEASED / "version_1.buyofu").read_bytes()]
    assert {format_of(path) for path in torn} == {1, FORMAT_VERSION}
    for path in torn:
        with closing(Project.open(path)) as project:
            assert contents(project.document) == contents(whole)
            assert (project.document.takes[1].motion.points() == whole.takes[1].motion.points()).all()


def test_version_2_keeps_what_it_added():
    with closing(Project.open(RELEASED / "version_2.buyofu", writable=False)) as project:
        document = project.document
        # Merging copies made by different releases depends on facts being spelt alike for ever.
        assert history.replayed(project.store.history.values()) == history.facts_of(document)
    dancer, glove = document.takes.values()
    assert dancer.catalogue == {"dance": "盆踊り", "rights": "CC0", "衣装": "浴衣"}
    assert (dancer.is_derived, glove.is_derived) == (False, True)
    code = document.codes[1]
    assert (code.reading, code.description, code.group) == ("おくりあし", "足を送る", "足")
    assert [segment.signature.by for segment in document.tiers[1].segments] == ["", "", "", "記録係"]
    assert (document.heads[3].is_text, document.tiers[3].segments[0].note) == (True, "ヨイヨイ")
