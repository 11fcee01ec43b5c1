"""Two people work on copies of one project, and one brings in the other's."""

import shutil
import tempfile
from contextlib import ExitStack, closing
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from buyofu_studio.notation import Status, edits
from buyofu_studio.notation.score import Entry
from buyofu_studio.project import items
from buyofu_studio.project.commands import codes, takes
from buyofu_studio.project.document import Change, Recording
from buyofu_studio.project.exchange.merging.disagreements import Choice
from buyofu_studio.project.exchange.merging.projects import merge
from buyofu_studio.project.items.scores import save_score, saved_score
from buyofu_studio.project.project import Project, read_copy, read_document
from buyofu_studio.project.storage import history
from buyofu_studio.project.storage.store import Store
from tests.project.editing import random_change
from tests.project.storage.test_released import copy_of_version_1
from tests.project.test_history import assert_valid
from tests.support import contents, dancers, document_with, short_motion, spelled


def copy_of(project, name):
    copy = Project.open(Path(shutil.copy(project.path, project.path.with_name(f"{name}.buyofu"))))
    copy.author = name
    return copy


def started(path, document):
    project = Project(Store.create(path, document), document)
    project.author = path.stem
    return project


@pytest.fixture
def me(tmp_path):
    with closing(started(tmp_path / "me.buyofu", document_with("ABACBA"))) as project:
        yield project


@pytest.fixture
def you(me):
    with closing(copy_of(me, "you")) as project:
        yield project


def do(project, command, *arguments, **options):
    project.apply(command(project.document, *arguments, **options))


def edit(project, how, *numbers):
    project.apply(Change("", {1: how([project.document.tiers[1].segments[n] for n in numbers])}))


def give(project, number, name):
    do(project, codes.give_code, 1, [project.document.tiers[1].segments[number]], name)


def bring(me, you, choice=None):
    """Returns what was asked. `choice` answers all of it."""
    theirs = read_copy(you.path)
    asked = merge(me.copy(), theirs, you.author).disagreements
    me.apply(merge(me.copy(), theirs, you.author, {each.key: choice for each in asked}).change)
    assert_valid(me.document)
    assert history.replayed(me.store.history.values()) == history.facts_of(me.document)
    return asked


def test_what_only_one_changed_is_taken_with_its_signature(me, you):
    edit(me, edits.accept, 0)
    do(me, codes.rename_code, 1, "送り足")
    do(me, takes.catalogue_takes, {1: {"dance": "音頭"}})
    edit(you, edits.reject, 1)
    edit(you, edits.delete, 4)
    give(you, 3, "手拍子")
    do(you, codes.describe_codes, [1], reading="おくりあし")
    do(you, takes.catalogue_takes, {1: {"region": "秋田"}})
    do(you, items.store, "", "from a later release", {"x": 1}, 1)
    assert bring(me, you) == []
    assert spelled(me.document) == ["送り足", "", "送り足", "手拍子", "送り足"]
    assert [s.signature.by for s in me.document.tiers[1].segments] == ["me", "you", "", "you", ""]
    assert me.document.takes[1].catalogue == {"dance": "音頭", "region": "秋田"}
    assert me.document.codes[1].reading == "おくりあし"
    assert items.stored(me.document, "from a later release", 1) == {"x": 1}


@pytest.mark.parametrize(
    ("choice", "tiers"),
    [(Choice.MINE, [["x"]]), (Choice.THEIRS, [["y"]]), (Choice.BOTH, [["x"], ["y"]]), (None, [["x"], ["y"]])],
)
def test_a_disagreement_is_asked_once(me, you, choice, tiers):
    give(me, 0, "x")
    give(you, 0, "y")
    [asked] = bring(me, you, choice)
    assert (asked.mine[0], asked.theirs[0], asked.place) == ("x", "y", (1, 0, 20))
    assert "you" in asked.theirs
    assert [spelled(me.document, tier)[:1] for tier in me.document.tiers] == tiers
    assert bring(me, you) == bring(you, me) == []
    assert [spelled(you.document, tier)[:1] for tier in you.document.tiers] == tiers


def test_the_same_decision_by_both_is_no_disagreement(me, you):
    for project in (me, you):
        give(project, 0, "x")
    edit(me, edits.accept, 1)
    edit(you, lambda segments: edits.annotate(segments[0], "low"), 1)
    assert bring(me, you) == []
    assert (len(me.document.codes), me.document.tiers[1].segments[1].note) == (4, "low")


def test_an_edit_that_was_undone_is_no_change_and_a_deletion_is_one(me):
    edit(me, edits.accept, 0, 1)
    with closing(copy_of(me, "you")) as you:
        give(me, 0, "x")
        me.undo()
        edit(me, edits.delete, 1)
        give(you, 0, "y")
        give(you, 1, "z")
        [asked] = bring(me, you, Choice.MINE)
    assert (asked.mine, spelled(me.document)[:2]) == ("No reviewed segment", ["y", "A"])


def test_a_merge_that_is_undone_can_be_made_again(me, you):
    before = contents(me.document)
    give(you, 0, "y")
    bring(me, you)
    me.undo()
    assert contents(read_document(me.path)) == before
    bring(me, you)
    assert spelled(me.document)[0] == "y"


def test_copies_that_crossed_in_the_post_still_merge(me, you):
    for project in (me, you):
        edit(project, edits.accept, 0)
    with closing(copy_of(me, "posted")) as posted:
        bring(me, you)
        bring(you, posted)
    edit(me, edits.reopen, 0)
    assert bring(me, you) == []
    assert not me.document.tiers[1].segments[0].is_decided


def test_new_takes_and_letters_stay_apart_and_the_score_follows_them(me, you):
    for project, dancer in zip((me, you), dancers(), strict=True):
        do(project, takes.add_take, "new", Recording(dancer.motion.cut(200, 260)))
        do(project, codes.draw_segment, 2, 0, 30)
    do(you, save_score, [Entry(4, take=2)])
    assert bring(me, you) == []
    you.close()
    you.path.unlink()
    assert [take.name for take in me.document.takes.values()] == ["dance.bvh", "new", "new (2)"]
    assert (spelled(me.document, 2), spelled(me.document, 3)) == (["D"], ["E"])
    assert saved_score(me.document) == (Entry(5, take=3),)
    assert (read_document(me.path).takes[3].motion.points() == dancers()[1].motion.points()[200:260]).all()


@pytest.mark.parametrize(("choice", "left"), [(None, 1), (Choice.MINE, 0)])
def test_removing_a_take_that_the_other_worked_on_is_asked(me, you, choice, left):
    do(me, takes.remove_take, 1)
    edit(you, edits.accept, 0)
    assert [(each.mine, each.theirs) for each in bring(me, you, choice)] == [("Removed", "Worked on")]
    assert len(me.document.takes) == left


def test_a_code_that_one_merged_away_and_the_other_went_on_using_is_asked(me, you):
    do(me, codes.merge_codes, [2], 1)
    edit(you, edits.accept, 1)
    assert [each.mine for each in bring(me, you, Choice.MINE)] == ["Merged into “A”"]
    assert (spelled(me.document), me.document.tiers[1].segments[1].is_decided) == (list("AAACAA"), True)


def test_texts_that_differ_can_both_be_kept(me, you):
    for project in (me, you):
        do(project, codes.rename_code, 1, f"name of {project.author}")
        do(project, codes.annotate_code, 1, project.author)
    assert [each.default for each in bring(me, you)] == [Choice.MINE, Choice.BOTH]
    assert (me.document.codes[1].name, me.document.codes[1].note) == ("name of me", "me\nyou")


def test_projects_begun_apart_from_one_recording_share_the_take_but_no_letters(me, tmp_path):
    with closing(started(tmp_path / "you.buyofu", document_with("ABACBA", name="copy.bvh"))) as you:
        edit(me, edits.accept, 0, 1)
        edit(you, edits.accept, 1, 2)
        assert len(bring(me, you, Choice.MINE)) == 1
        assert (len(me.document.takes), spelled(me.document)) == (1, list("ABDCBA"))
        edit(you, edits.delete, 2)
        assert bring(me, you) == []
    assert "D" not in spelled(me.document)


def test_copies_of_format_1_know_each_other(tmp_path):
    with closing(Project.open(copy_of_version_1(tmp_path / "me.buyofu"))) as me:
        untouched = read_copy(copy_of_version_1(tmp_path / "old.buyofu"))
        with closing(Project.open(copy_of_version_1(tmp_path / "you.buyofu"))) as you:
            give(you, 0, "y")
            assert bring(me, you) == []
        assert spelled(me.document)[0] == "y"
        assert not merge(me.copy(), untouched, "old").change


def decisions(document):
    """Each decided segment in terms that hold in any copy, ending in its code's uid; with the code's name."""
    found = {}
    for tier_id, tier in document.tiers.items():
        for s in filter(lambda s: s.is_decided, tier.segments):
            code = document.codes.get(s.shown_code)
            what = s.start, s.end, s.status == Status.REJECTED, s.note
            found[document.take_of(tier_id).uid, *what, code and code.uid] = (
                code and code.is_named and code.name
            )
    return found


def by_name(decided):
    """Two codes of one given name are one code."""
    return {(*decision[:-1], name or decision[-1]) for decision, name in decided.items()}


def is_kept(decision, sides, merged):
    """With its frames, its note and its code, which may have become one with a code of the same name."""
    *_, note, uid = decision
    names = {code.uid: code.name for code in merged.codes.values()}

    def is_its_code(other):
        return other == uid or (uid not in names and other in names and named_alike(uid, names[other]))

    def named_alike(uid, name):
        return any(code.uid == uid and code.name == name for side in sides for code in side.codes.values())

    return any(
        other[:4] == decision[:4] and note in ("", other[4]) and is_its_code(other[5])
        for other in decisions(merged)
    )


def work(project, chance, edits_made):
    project.store._database.execute("PRAGMA synchronous = OFF")  # or the test would spend its time waiting
    project.done.clear()
    for _ in range(edits_made):
        change = random_change(project.document, chance)
        if change.label == "Add take":  # of a new recording, or it would be paired with the other's
            motion = short_motion().at(np.arange(120) * chance.random(), 60)
            change = takes.add_take(project.document, change.takes.added[0].name, Recording(motion))
        project.apply(change)
        if chance.random() < 0.1:
            project.undo()


@settings(max_examples=25)
@given(st.randoms(use_true_random=True))
def test_merging_loses_neither_persons_decisions(chance):
    with tempfile.TemporaryDirectory() as folder, ExitStack() as opened:
        me = opened.enter_context(closing(started(Path(folder, "me.buyofu"), document_with("ABACBA"))))
        work(me, chance, 8)
        you = opened.enter_context(closing(copy_of(me, "you")))
        for _ in range(2):
            shared = decisions(me.document)
            work(me, chance, 8)
            work(you, chance, 8)
            sides = me.document, you.document
            bring(me, you)
            for side in sides:
                for decision, name in decisions(side).items():
                    is_old = decision in shared or by_name({decision: name}) <= by_name(shared)
                    assert is_old or is_kept(decision, sides, me.document)
            merged = decisions(me.document)
            # What both withdrew stays away, unless one decided it anew with another code of the same name.
            withdrawn = {
                d: merged[d] for d in merged if d in shared and all(d not in decisions(s) for s in sides)
            }
            assert by_name(withdrawn) <= by_name(decisions(sides[0])) | by_name(decisions(sides[1]))
            assert bring(me, you) == []
            assert decisions(me.document) == merged
            assert bring(you, me) == []
            assert by_name(decisions(you.document)) == by_name(merged)
            me, you = you, me


@settings(max_examples=8)
@given(st.randoms(use_true_random=True))
def test_three_people_who_pass_copies_about_at_random_lose_no_decision_and_end_alike(chance):
    with tempfile.TemporaryDirectory() as folder, ExitStack() as opened:
        first = opened.enter_context(closing(started(Path(folder, "a.buyofu"), document_with("ABC" * 4))))
        people = [first, *(opened.enter_context(closing(copy_of(first, name))) for name in "bc")]
        for person in people:
            work(person, chance, 0)
        wanted = []
        for number in range(12):
            author, reader = chance.sample(people, 2)
            for name in chance.choices("xyz", k=2):  # the second takes back the first
                give(author, number, name)
                if chance.random() < 0.5:
                    assert bring(reader, author) == []
            wanted.append(name)
            assert bring(*chance.sample(people, 2)) == []
        for reader, author in permutations(people, 2):
            assert bring(reader, author) == []
        assert [spelled(person.document) for person in people] == [wanted] * 3
