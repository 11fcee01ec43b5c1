import numpy as np
import pytest

from buyofu_studio import read_motion
from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.notation import Segment, Splice, Status
from buyofu_studio.notation.score import Entry, parse_score
from buyofu_studio.project.commands.codes import delete_codes, merge_codes
from buyofu_studio.project.commands.takes import add_take, remove_take
from buyofu_studio.project.document import Change, Recording
from buyofu_studio.project.items.scores import cast, choices, save_score, saved_score
from buyofu_studio.project.making.compositions import export_composition, perform
from buyofu_studio.project.project import read_document
from tests.motion.stick_figure import as_markers
from tests.support import dancers, document_with, short_motion


@pytest.fixture
def duet():
    """A B A C, and a second take with A at frame 5, at frame 45 and, rejected, at frame 85."""
    document = document_with()
    document = document.after(add_take(document, "man", Recording(dancers()[1].motion)))
    segments = Segment(5, 40, 1), Segment(45, 80, 1), Segment(85, 99, 1, Status.REJECTED)
    return document.after(Change("", {2: Splice((), segments)}))


def starts(document, entries):
    return [segment.start for _, segment in cast(document, entries)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A B A A A A B", [0, 30, 60, 5, 45, 0, 30]),
        ("A@2 A@2 A@2 A#2", [5, 45, 5, 60]),
        ("A*3 A", [0, 60]),
        ("A#9 A@7 B@2", [0, 60, 30]),
    ],
)
def test_who_plays_each_mention(duet, text, expected):
    assert starts(duet, parse_score(text, duet.codes)) == expected


def test_a_score_is_saved_keeps_its_codes_and_undoes(project):
    score = parse_score("A#2~ C>1.5*2", project.document.codes)
    project.apply(save_score(project.document, score))
    project.apply(remove_take(project.document, 1))
    document = read_document(project.path)
    assert (saved_score(document), list(document.codes)) == (score, [1, 3])
    with pytest.raises(BuyofuError, match="“A” has no whole-body segment"):
        perform(document, score)
    project.undo()
    project.undo()
    assert saved_score(project.document) == ()


def test_the_score_follows_merges_and_deletions(duet):
    document = duet.after(save_score(duet, parse_score("A#2 B#1 C A#4", duet.codes)))
    merged = document.after(merge_codes(document, [2], 1))
    assert [entry.code for entry in saved_score(merged)] == [1, 1, 3, 1]
    assert starts(merged, saved_score(merged)) == [60, 30, 90, 45]
    assert len(choices(merged, 1)) == 5
    change = delete_codes(merged, [1])
    assert saved_score(merged.after(change)) == (Entry(3),)
    assert saved_score(merged.after(change).after(change.inverse())) == saved_score(merged)


def test_a_take_in_its_own_order_comes_back_exactly(duet):
    made, take = perform(duet, parse_score("A B A C", duet.codes)), duet.takes[1].motion
    assert np.array_equal(made.motion.rotations, take.rotations)
    assert np.array_equal(made.motion.translations, take.translations)
    assert [(s.start, s.end, s.code) for s in made.segments] == [
        (s.start, s.end, s.code) for s in duet.tiers[1].segments
    ]


def test_export_writes_the_motion_and_its_table_but_never_over_a_project(duet, saved, tmp_path):
    made = perform(duet, parse_score("B*2 A@2~ C>2", duet.codes))
    assert [segment.length for segment in made.segments] == [30, 30, 35, 15]
    export_composition(duet, made, tmp_path / "new.bvh.gz")
    assert read_motion(tmp_path / "new.bvh.gz").points() == pytest.approx(made.motion.points(), abs=0.01)
    assert (tmp_path / "new.segments.csv").read_text("utf-8-sig").count("accepted") == 4
    saved.rename(tmp_path / "old.segments.csv")
    with pytest.raises(FileError, match="a project is already there"):
        export_composition(duet, made, tmp_path / "old.bvh")
    assert not (tmp_path / "old.bvh").exists()


def test_what_cannot_be_danced_is_refused():
    with pytest.raises(BuyofuError, match="empty"):
        perform(document_with(), [])
    with pytest.raises(BuyofuError, match="30 minutes"):
        perform(document_with(), [Entry(1, repeats=99, tempo=0.25)] * 10)
    with pytest.raises(BuyofuError, match="dots is a take of markers"):
        perform(document_with(motion=as_markers(short_motion()), name="dots"), [Entry(1)])
