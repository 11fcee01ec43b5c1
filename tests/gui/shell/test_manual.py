import re

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument

from buyofu_studio.gui.shell.manual import anchor_of, docs_folder, guide
from buyofu_studio.gui.shell.manual_window import ManualWindow
from buyofu_studio.i18n import use_language

GUIDE = docs_folder() / "guide"


def test_help_opens_the_tutorial_and_leads_through_the_manual(studio):
    studio.choose("tutorial")
    manual = studio.dialog(ManualWindow)
    assert not manual.isModal()
    assert manual.view.toPlainText().startswith("A ten-minute tutorial")
    picture = manual.view.document().resource(
        QTextDocument.ResourceType.ImageResource, QUrl("../images/review.png")
    )
    assert 100 < picture.width() < manual.view.width()
    manual.view.anchorClicked.emit(QUrl("../reference/commands.md#export"))
    assert manual.view.textCursor().block().text() == "export"
    assert manual.view.verticalScrollBar().value() > 0
    manual.view.anchorClicked.emit(QUrl("../../README.md"))
    assert "not part of the manual" in manual.notice.text()
    manual.back.click()
    assert manual.view.path == GUIDE / "tutorial.md"
    manual.search.setText("ＦＯＯＴＰＲＩＮＴＳ")
    assert manual.view.path == GUIDE / "handing-on.md"
    assert manual.contents.isRowHidden(0)
    studio.choose("manual")
    assert studio.dialog(ManualWindow) is manual and manual.view.path == GUIDE / "README.md"


def test_the_key_to_quit_works_from_the_manual(studio):
    studio.choose("manual")
    studio.activate(studio.dialog(ManualWindow))
    studio.press("Ctrl+Q")
    assert not studio.window.isVisible()


def test_in_japanese_the_manual_is_japanese_and_leads_to_the_english_reference(studio):
    use_language("ja")
    studio.choose("tutorial")
    manual = studio.dialog(ManualWindow)
    assert manual.contents.currentItem().text() == "10 分のチュートリアル"
    manual.view.anchorClicked.emit(QUrl("music-and-video.md#テンポ"))
    assert manual.view.textCursor().block().text() == "テンポ"
    manual.view.anchorClicked.emit(QUrl("../../reference/keys.md"))
    assert manual.view.path == docs_folder() / "reference" / "keys.md"


@pytest.mark.parametrize("page", sorted(GUIDE.glob("ja/*.md")), ids=lambda page: page.name)
def test_a_japanese_page_says_who_wrote_it_and_shows_no_stray_markup(qapp, page):
    """Markdown does not close bold type between Japanese punctuation and a letter."""
    shown = QTextDocument()
    shown.setMarkdown(page.read_text("utf-8"))
    assert "AI モデルが" in shown.toPlainText()
    assert "**" not in shown.toPlainText()


def test_the_contents_list_every_page():
    assert {page.path for page in guide()} == set(GUIDE.glob("*.md"))


@pytest.mark.parametrize("page", sorted(GUIDE.rglob("*.md")), ids=lambda page: str(page.relative_to(GUIDE)))
def test_every_link_and_picture_of_the_guide_is_there(page):
    for link in re.findall(r"\]\((?!https?:)([^)]*)\)", page.read_text("utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.is_file(), link
        if anchor:
            assert anchor in map(anchor_of, re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))), link
