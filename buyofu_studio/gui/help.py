"""The Help menu."""

from importlib.metadata import version

from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from buyofu_studio.gui.action_table import MENUS, Slot, Spec
from buyofu_studio.gui.actions import Actions, keys_text
from buyofu_studio.gui.dialogs import form_dialog
from buyofu_studio.gui.widgets import label, named
from buyofu_studio.i18n import tr


def show_keys(window: QWidget, actions: Actions) -> None:
    tree = named(QTreeWidget(columnCount=2), tr("Keys"))
    tree.setHeaderHidden(True)
    for title, entries in MENUS.items():
        group = QTreeWidgetItem(tree, [tr(title).replace("&", "")])
        for entry in entries:
            if isinstance(entry, Spec) and (keys := keys_text(actions[entry.id])):
                QTreeWidgetItem(group, [tr(entry.text).rstrip("…"), keys])
            elif isinstance(entry, Slot) and entry.keys:
                QTreeWidgetItem(group, [tr(entry.title), entry.keys])
    tree.expandAll()
    tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
    form_dialog(window, tr("Keys"), tree).resize(560, 620)


def show_about(window: QWidget) -> None:
    form_dialog(
        window,
        tr("About Buyo-fu Studio"),
        label(f"Buyo-fu Studio {version('buyofu-studio')}", "title"),
        label(tr("Cuts motion captures of dance into basic motions, each with a code: a Buyo-fu (舞踊符).")),
        label(tr("The demo's dancers are synthetic: they were made from key poses, not recorded."), "faint"),
    )
