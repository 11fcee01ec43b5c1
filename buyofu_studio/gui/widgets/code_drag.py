"""Dragging codes from one list to another."""

from collections.abc import Iterable

from PySide6.QtCore import QByteArray, QMimeData, Qt
from PySide6.QtGui import QDrag, QMouseEvent
from PySide6.QtWidgets import QApplication

from buyofu_studio.gui.widgets import appearance
from buyofu_studio.gui.widgets.tables import Table
from buyofu_studio.notation import Code

_KIND = "application/x-buyofu-codes"


def codes_as_mime(codes: Iterable[Code]) -> QMimeData:
    data = QMimeData()
    data.setData(_KIND, QByteArray(" ".join(str(code.id) for code in codes).encode()))
    return data


def dragged_codes(data: QMimeData) -> list[int]:
    return [int(word) for word in bytes(data.data(_KIND).data()).split()]


class CodeTable(Table[Code]):
    """Its rows can be dragged into a score."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        is_held = event.buttons() & Qt.MouseButton.LeftButton and self.selected
        if (
            is_held
            and (event.position() - self._pressed_at).manhattanLength() >= QApplication.startDragDistance()
        ):
            drag = QDrag(self)
            drag.setMimeData(codes_as_mime(self.selected))
            drag.setPixmap(appearance.swatch(self.selected[0].colour).pixmap(20))
            drag.exec(Qt.DropAction.CopyAction)
