"""Every action with its key, where the keys can also be changed."""

import re

from PySide6.QtWidgets import QHeaderView, QKeySequenceEdit, QTreeWidget, QTreeWidgetItem, QWidget

from buyofu_studio.gui.session.action_table import MENUS, Slot, Spec
from buyofu_studio.gui.session.actions import Actions, keys_text
from buyofu_studio.gui.widgets.controls import button, column, label, named, row
from buyofu_studio.i18n import tr


class KeyList(QWidget):
    def __init__(self, actions: Actions) -> None:
        super().__init__()
        self._actions = actions
        self.items: dict[str, QTreeWidgetItem] = {}
        self.tree = named(QTreeWidget(columnCount=2), tr("Keys"))
        self.tree.setHeaderHidden(True)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        for title, entries in MENUS.items():
            group = QTreeWidgetItem(self.tree, [re.sub(r"\(&\w\)|&", "", tr(title))])
            for entry in entries:
                if isinstance(entry, Spec):
                    self.items[entry.id] = QTreeWidgetItem(group, [entry.name])
                elif isinstance(entry, Slot) and entry.keys:
                    QTreeWidgetItem(group, [tr(entry.title), entry.keys])
        self.tree.expandAll()
        self.editor = named(QKeySequenceEdit(maximumSequenceLength=1), tr("New key for the selected action"))
        self.editor.editingFinished.connect(self._rebind)
        self._outcome = label(
            tr("To change a key, select its action, click the box and press the new key."),
            "faint",
            wraps=True,
        )
        self.setLayout(
            column(self.tree, row(self.editor, button(tr("Restore all"), self._restore)), self._outcome)
        )
        self._show_keys()

    def _rebind(self) -> None:
        keys = self.editor.keySequence()
        chosen = next((name for name, item in self.items.items() if item is self.tree.currentItem()), None)
        if chosen and not keys.isEmpty():
            losers = ", ".join(action.text().rstrip("…") for action in self._actions.rebind(chosen, keys))
            self._outcome.setText(tr("That key was taken from: {actions}", actions=losers) if losers else "")
            self._show_keys()
        self.editor.clear()

    def _restore(self) -> None:
        self._actions.restore_keys()
        self._show_keys()

    def _show_keys(self) -> None:
        for name, item in self.items.items():
            item.setText(1, keys_text(self._actions[name]))
