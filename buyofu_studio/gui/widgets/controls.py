"""Small helpers for building widgets, and for showing users' text as nothing but text."""

import html
from collections.abc import Callable, Mapping
from typing import TypeVar

from PySide6.QtCore import QMargins, QPoint, QRect, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QDialog,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from buyofu_studio.i18n import tr
from buyofu_studio.motion.parts import PARTS

STRETCH = None
# Enough for any desktop's title bar and borders, whose size is not known before a window is shown.
FRAME = QMargins(8, 40, 8, 8)
Item = QWidget | QLayout | None
Key = TypeVar("Key", int, str)
Widget = TypeVar("Widget", bound=QWidget)


def named(widget: Widget, name: str) -> Widget:
    """`widget`, with the name by which a screen reader announces it."""
    widget.setAccessibleName(name)
    return widget


def label(text: str = "", role: str = "", *, wraps: bool = False) -> QLabel:
    """A label that never reads its text as HTML. `role` picks a look from the style sheet."""
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wraps)
    widget.setProperty("role", role)
    return widget


def plain_tip(text: str) -> str:
    """Tooltips always guess at HTML, so they are given HTML that spells out `text`."""
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&").replace("\t", " ")


def key_name(keys: QKeySequence) -> str:
    """As this system writes it: ⌘E on a Mac. Elsewhere, the key that Qt calls Return is marked Enter."""
    return keys.toString(QKeySequence.SequenceFormat.NativeText).replace("Return", "Enter")


def button(text: str, pressed: Callable[[], object], role: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setProperty("role", role)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # after a click, Space still plays
    widget.setAutoDefault(False)  # in a dialog, Enter belongs to OK or Close
    widget.clicked.connect(lambda: pressed())
    return widget


def check_box(text: str) -> QCheckBox:
    widget = QCheckBox(text)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return widget


def colour_key(colour: str, beside: QWidget) -> QWidget:
    dot = label("●")
    dot.setStyleSheet(f"color: {colour}")
    return boxed(row(dot, beside))


def tool_button(action: QAction, *, with_text: bool = False) -> QToolButton:
    widget = QToolButton()
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.setDefaultAction(action)
    if with_text:
        widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return widget


def menu_button(name: str, menu: QMenu, *, with_text: bool = False) -> QToolButton:
    widget = tool_button(QAction(name, menu), with_text=with_text)
    attach_menu(widget, menu, QToolButton.ToolButtonPopupMode.InstantPopup)
    return widget


def attach_menu(widget: QToolButton, menu: QMenu, mode: QToolButton.ToolButtonPopupMode) -> None:
    widget.setPopupMode(mode)
    widget.setMenu(menu)
    # Qt does not tell the button that the pointer has left it for the menu, so it would stay lit.
    menu.aboutToHide.connect(lambda: widget.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False))


def combo(name: str, changed: Callable[[], object] = lambda: None) -> QComboBox:
    """`changed` is called when the person, not the program, picks."""
    widget = named(QComboBox(), name)
    widget.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    widget.setMinimumContentsLength(9)
    widget.activated.connect(lambda: changed())
    return widget


def fill_combo(widget: QComboBox, titles: Mapping[Key, str], chosen: Key | None = None) -> None:
    """Show these choices, with `chosen` picked, or else what was picked before if it is still there."""
    wanted = widget.currentData() if chosen is None else chosen
    widget.clear()
    for key, title in titles.items():
        widget.addItem(title, key)
    widget.setCurrentIndex(max(widget.findData(wanted), 0))


def part_combo() -> QComboBox:
    widget = combo(tr("Part of the body"))
    fill_combo(widget, {key: tr(part.title) for key, part in PARTS.items()})
    return widget


def row(*items: Item, margin: int = 0, spacing: int = 4) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin, spacing)


def column(*items: Item, margin: int = 0, spacing: int = 4) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing)


def boxed(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(layout: QLayout) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(boxed(layout))
    return area


class Tabs(QTabWidget):
    """Needs only the room of the page that is showing, where Qt's needs that of the largest."""

    def __init__(self) -> None:
        super().__init__()
        self.currentChanged.connect(self.updateGeometry)

    def minimumSizeHint(self) -> QSize:
        page = self.currentWidget()
        return page.minimumSizeHint() + QSize(0, self.tabBar().sizeHint().height() + 4) if page else QSize()

    def hasHeightForWidth(self) -> bool:
        return False


def minor_tabs(*pages: tuple[QWidget, str]) -> Tabs:
    tabs = Tabs()
    tabs.tabBar().setProperty("role", "minor")
    for page, title in pages:
        tabs.addTab(page, title)
    return tabs


def show_dialog(dialog: QDialog) -> None:
    """Show a dialog with no event loop of its own, inside which a finishing job could surprise its caller."""
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
    QTimer.singleShot(0, dialog, lambda: _keep_on_screen(dialog))


def _keep_on_screen(dialog: QDialog) -> None:
    """A dialog is placed when it opens. Enlarged after that, it could have its buttons below the screen."""
    room = dialog.screen().availableGeometry().marginsRemoved(FRAME)
    if not room.contains(dialog.geometry()):
        place = QRect(QPoint(), dialog.size().boundedTo(room.size()))
        place.moveCenter(room.center())
        dialog.setGeometry(place)


def _filled(layout: QBoxLayout, items: tuple[Item, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is STRETCH:
            layout.addStretch()
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout
