import json
import re
from pathlib import Path

import av
import pytest
from pypdf import PdfReader

from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.commands.tiers import add_tier
from buyofu_studio.project.document import Recording
from buyofu_studio.project.items.blends import blend_setup, save_blend
from buyofu_studio.project.storage.store import Store
from tests.support import dancers, document_with, proposal_change, short_motion


def lesson_in(name):
    return json.loads(re.search(r'application/json">(.*?)</script>', Path(name).read_text("utf-8"))[1])


@pytest.fixture
def document(buyofu):
    document = document_with("ABAC", name="woman.bvh")
    document = document.after(add_take(document, "man.bvh", Recording(dancers()[1].motion.cut(0, 120))))
    document = document.after(add_tier(document, 1, WHOLE_BODY, "第二"))
    document = document.after(proposal_change(document, 3, "AB"))
    Store.create(Path("a.buyofu"), document).close()
    return document


def test_each_take_gets_a_lesson_unless_one_is_named(buyofu, document):
    buyofu("export", "a.buyofu", "-o", "all.html")
    assert [len(lesson_in(name)["steps"]) for name in ("all_1_woman.html", "all_2_man.html")] == [4, 0]
    said = buyofu("export", "a.buyofu", "-o", "one.html", "--take", "woman", "--tier", "第二", "--music")
    assert [step["name"] for step in lesson_in("one.html")["steps"]] == ["D", "E"]
    assert "woman.bvh has no music" in said.err
    assert "it has Whole body, 第二" in buyofu("export", "a.buyofu", "-o", "x.html", "--tier", "third").err


def test_a_lesson_has_the_slider_where_a_blend_was_chosen(buyofu, document):
    Store.create(Path("b.buyofu"), document.after(save_blend(document, "", blend_setup(document)))).close()
    for project, options, names in (
        ("a.buyofu", [], []),
        ("a.buyofu", ["--blend"], ["man", "woman"]),
        ("b.buyofu", [], ["man", "woman"]),
        ("b.buyofu", ["--no-blend"], []),
    ):
        buyofu("export", project, "-o", "one.html", "--take", "man", *options)
        assert lesson_in("one.html")["dancers"] == names


def test_takes_that_cannot_be_blended_still_get_their_lesson(buyofu):
    document = document_with("AB")
    Store.create(
        Path("a.buyofu"), document.after(add_take(document, "pose", Recording(short_motion(1))))
    ).close()
    said = buyofu("export", "a.buyofu", "-o", "a.html", "--take", "dance", "--blend")
    assert "no slider. Blending needs at least two frames" in said.err
    assert (said.status, lesson_in("a.html")["dancers"]) == (0, [])


def test_a_sheet_and_clips_take_their_options(buyofu, document, qapp):
    command = ("export", "a.buyofu", "--take", "woman", "--mirrored", "-o")
    buyofu(*command, "a.pdf", "--frames", "30:90", "--paper", "A3", "--view", "back")
    [page] = PdfReader("a.pdf").pages
    text = " ".join(page.extract_text().split())
    assert page.mediabox.width == 842
    assert all(part in text for part in ("Steps: 2", "from behind", "mirrored"))
    buyofu(*command, "steps.mp4", "--range", "codes", "--speed", "2", "--tier", "第二")
    with av.open("steps/02_E.mp4") as clip:
        assert clip.streams.video[0].frames == 15


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-o", "a.csv", "--mirrored"], ".pdf .svg .mp4"),
        (["-o", "a.pdf", "--no-music"], ".html .mp4"),
        (["-o", "a.mp4", "--speed", "nan"], "between 0.1 and 2"),
        (["-o", "a.mp4", "--range", "turn", "--frames", "1:2"], "not both"),
        (["-o", "a.mp4", "--frames", "9:3"], "smaller first"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(buyofu, options, cause):
    assert cause in " ".join(buyofu("export", "a.buyofu", *options).err.replace("│", "").split())
