"""A window for reading the manual beside the studio, with no network and no browser."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QImage,
    QKeySequence,
    QResizeEvent,
    QShortcut,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextTable,
    QTextTableFormat,
)
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QListWidgetItem, QTextBrowser, QWidget

from buyofu_studio.drawing import theme
from buyofu_studio.gui.shell.manual import Page, anchor_of, docs_folder, guide
from buyofu_studio.gui.widgets.controls import button, column, label, named, row
from buyofu_studio.i18n import tr

_MARGIN = 18


class PageView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.path: Path | None = None
        self.document().setDocumentMargin(_MARGIN)
        self.setAccessibleName(tr("Manual"))

    def show_page(self, page: Page, anchor: str = "") -> None:
        self.path = page.path
        self.document().clear()
        self.document().setMarkdown(page.markdown)
        self._space_out()
        self._fit_pictures()
        self.moveCursor(QTextCursor.MoveOperation.Start)
        for block in self._blocks():
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor:
                self.setTextCursor(QTextCursor(block))
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top) - _MARGIN)
                break

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()

    def _blocks(self) -> Iterator[QTextBlock]:
        return map(self.document().findBlockByNumber, range(self.document().blockCount()))

    def _space_out(self) -> None:
        """Qt sets Markdown tight, and its tables with heavy rules."""
        for block in self._blocks():
            looks = block.blockFormat()
            if looks.headingLevel():
                looks.setTopMargin(_MARGIN if block.blockNumber() else 0)
                looks.setBottomMargin(_MARGIN / 3)
                QTextCursor(block).setBlockFormat(looks)
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                rules = table.format()
                rules.setBorderCollapse(True)
                rules.setBorder(1)
                rules.setBorderStyle(QTextTableFormat.BorderStyle.BorderStyle_Solid)
                rules.setBorderBrush(QColor(theme.current().line))
                rules.setCellPadding(5)
                table.setFormat(rules)

    def _fit_pictures(self) -> None:
        """Qt would show a picture wider than the page, and shrinks one roughly."""
        if self.path is None:
            return
        document, sharpness = self.document(), self.devicePixelRatioF()
        # Room is left for the scroll bar whether it shows or not, lest fitting make it come and go.
        room = max(self.width() - 2 * _MARGIN - 2 * self.verticalScrollBar().sizeHint().width(), 100)
        for name in {
            looks.toImageFormat().name() for looks in document.allFormats() if looks.isImageFormat()
        }:
            if not (picture := QImage(str(self.path.parent / name))).isNull():
                width = round(min(picture.width(), room) * sharpness)
                picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
                picture.setDevicePixelRatio(sharpness)
                document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)
        document.markContentsDirty(0, document.characterCount())


class ManualWindow(QDialog):
    """It is not modal, so that the tutorial can be followed while it is open."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(tr("Manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._guide = guide()
        self._visited: list[tuple[Path, int]] = []  # each page that was left, and how far down it was
        self.view, self.notice = PageView(), label("", "faint", wraps=True)
        self.search = named(QLineEdit(placeholderText=tr("Search the manual")), tr("Search the manual"))
        self.contents = named(QListWidget(), tr("Contents"))
        self.contents.setWordWrap(True)
        self.back = button(tr("Back"), self._go_back)
        for page in self._guide:
            QListWidgetItem(page.title, self.contents)
        for widget in (self.search, self.contents):
            widget.setFixedWidth(220)
        self.setLayout(
            row(column(self.search, self.contents, self.back), column(self.view, self.notice), margin=8)
        )
        self.view.anchorClicked.connect(self._follow)
        self.contents.currentRowChanged.connect(self._choose)
        self.contents.clicked.connect(lambda index: self._choose(index.row()))
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Back, self, self._go_back)
        self.resize(QSize(900, 720).boundedTo(parent.screen().availableSize() * 0.85))

    def go_to(self, path: Path, anchor: str = "") -> None:
        if self.view.path:
            self._visited.append((self.view.path, self.view.verticalScrollBar().value()))
        self._show(path, anchor)

    def _show(self, path: Path, anchor: str = "") -> None:
        self.view.show_page(Page.at(path), anchor)
        self.contents.setCurrentRow(next((n for n, page in enumerate(self._guide) if page.path == path), -1))
        self.back.setEnabled(bool(self._visited))
        self._say("")

    def _say(self, text: str) -> None:
        self.notice.setText(text)
        self.notice.setVisible(bool(text))

    def _go_back(self) -> None:
        if self._visited:
            path, place = self._visited.pop()
            self._show(path)
            self.view.verticalScrollBar().setValue(place)

    def _choose(self, number: int) -> None:
        if number >= 0 and self._guide[number].path != self.view.path:
            self.go_to(self._guide[number].path)
            self._find_next()

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        elif here := self.view.path:
            path = (here.parent / link.path()).resolve() if link.path() else here
            if path.suffix == ".md" and path.is_file() and path.is_relative_to(docs_folder()):
                self.go_to(path, link.fragment())
            else:
                self._say(tr("{name} is not part of the manual. It is in the source code.", name=path.name))

    def _filter(self, words: str) -> None:
        found = [number for number, page in enumerate(self._guide) if page.mentions(words)]
        for number in range(len(self._guide)):
            self.contents.setRowHidden(number, number not in found)
        if found and self.contents.currentRow() not in found:
            self.contents.setCurrentRow(found[0])
        self.view.moveCursor(QTextCursor.MoveOperation.Start)
        self._find_next()
        self._say("" if found else tr("No page has these words."))

    def _find_next(self) -> None:
        for word in self.search.text().split()[:1]:
            if not self.view.find(word):
                self.view.moveCursor(QTextCursor.MoveOperation.Start)
                self.view.find(word)
