"""The decision tree by which one finger's state is chosen."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from buyofu_studio.gui.widgets.controls import column, combo, fill_combo, named, row
from buyofu_studio.i18n import tr
from buyofu_studio.synthesis.gesture.shapes import STREAM_TITLES

if TYPE_CHECKING:
    from buyofu_studio.synthesis.gesture.model import GestureModel, Node

_STATES = 5


class TreePanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._model: GestureModel | None = None
        self.finger, self.state = combo(tr("Finger"), self._refresh), combo(tr("State"), self._refresh)
        fill_combo(
            self.state,
            {
                state: tr("State {number} of {count}", number=state + 1, count=_STATES)
                for state in range(_STATES)
            },
            3,
        )
        self.tree = named(QTreeWidget(), tr("Decision tree"))
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(14)
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.setLayout(column(row(self.finger, self.state), self.tree))

    def show_model(self, model: "GestureModel | None") -> None:
        self._model = model
        fill_combo(
            self.finger,
            {name: tr(STREAM_TITLES[name]) for name in model.streams} if model else {},
        )
        self._refresh()

    def _refresh(self) -> None:
        self.tree.clear()
        if self._model:
            _add(
                self.tree.invisibleRootItem(),
                self._model.outline(self.finger.currentData(), self.state.currentData()),
                "",
            )
            self.tree.expandAll()


def _add(parent: QTreeWidgetItem, node: "Node", answer: str) -> None:
    item = QTreeWidgetItem(parent, [answer + node.text])
    for child, its_answer in ((node.yes, tr("Yes: ")), (node.no, tr("No: "))):
        if child:
            _add(item, child, its_answer)
