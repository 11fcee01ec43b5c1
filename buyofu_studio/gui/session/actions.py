"""The table of actions brought to life in one window."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionEvent, QActionGroup, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QLineEdit,
    QListView,
    QMainWindow,
    QMenu,
    QSlider,
    QTabBar,
    QWidget,
)

from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.action_table import MENUS, SPECS, SUGGESTIONS, Needs, Slot, Spec
from buyofu_studio.gui.session.keys import bound_keys
from buyofu_studio.gui.widgets import appearance
from buyofu_studio.gui.widgets.controls import key_name
from buyofu_studio.i18n import tr

_ENTER, _SIDEWAYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter), (Qt.Key.Key_Left, Qt.Key.Key_Right)
_OWN_KEYS: tuple[tuple[tuple[type, ...], tuple[Qt.Key, ...]], ...] = (
    ((QLineEdit, QAbstractSpinBox), _ENTER),
    ((QSlider, QTabBar, QListView), _SIDEWAYS),
    ((QAbstractButton,), (Qt.Key.Key_Space,)),
)
# Left to guess, macOS takes 終了を 1 フレーム早める for Quit, and "About this take" for About.
_ROLES = {"quit": QAction.MenuRole.QuitRole, "about": QAction.MenuRole.AboutRole}


class Actions:
    def __init__(self, window: QMainWindow, session: Session) -> None:
        self._session = session
        self._actions = {spec.id: _action(spec, window) for spec in SPECS.values()}
        self._assign_keys()
        self.slots: dict[str, QMenu] = {}
        for title, entries in MENUS.items():
            menu = window.menuBar().addMenu(tr(title))
            menu.menuAction().setMenuRole(QAction.MenuRole.NoRole)
            for entry in entries:
                if entry is None:
                    menu.addSeparator()
                elif isinstance(entry, Slot):
                    self.slots[entry.id] = _MenuWithoutRoles(tr(entry.title), menu)
                    menu.addMenu(self.slots[entry.id]).setMenuRole(QAction.MenuRole.NoRole)
                else:
                    menu.addAction(self[entry.id])
        self.slots["suggestions"].addActions([self[name] for name in SUGGESTIONS])
        for signal in (session.selection_changed, session.changed, session.project_changed):
            signal.connect(self._enable)
        self._enable()

    def __getitem__(self, action_id: str) -> QAction:
        return self._actions[action_id]

    def bind(self, **handlers: Callable[[], object]) -> None:
        """Say what actions do. A handler that cannot act raises `BuyofuError`, which becomes a hint."""
        for action_id, handler in handlers.items():
            self[action_id].triggered.connect(lambda _=False, handler=handler: self._session.attempt(handler))

    def menu(self, parent: QWidget, *action_ids: str | None) -> QMenu:
        menu = QMenu(parent)
        for action_id in action_ids:
            if action_id:
                menu.addAction(self[action_id])
            else:
                menu.addSeparator()
        return menu

    def rebind(self, action_id: str, keys: QKeySequence) -> list[QAction]:
        """Give an action this one key, and return the actions that it was taken from."""
        losers = [a for name, a in self._actions.items() if name != action_id and keys in a.shortcuts()]
        for loser in losers:
            kept = [other for other in loser.shortcuts() if other != keys]
            Preferences().store(f"keys/{loser.objectName()}", QKeySequence.listToString(kept))
        Preferences().store(f"keys/{action_id}", keys.toString())
        self._assign_keys()
        return losers

    def restore_keys(self) -> None:
        Preferences().remove("keys")
        self._assign_keys()

    def _assign_keys(self) -> None:
        preferences = Preferences()
        for spec in SPECS.values():
            action = self[spec.id]
            action.setShortcuts(bound_keys(spec.id, preferences))
            action.setToolTip(
                action.text().rstrip("…") + (f"  ({keys})" if (keys := keys_text(action)) else "")
            )

    def tint_icons(self) -> None:
        for spec in SPECS.values():
            if spec.icon:
                self[spec.id].setIcon(appearance.icon(spec.icon))

    def _enable(self) -> None:
        session, project = self._session, self._session.project
        present = {
            Needs.NOTHING: True,
            Needs.TAKE: session.take is not None,
            Needs.SEGMENT: bool(session.selection),
            Needs.CODE: bool(session.chosen_codes),
        }
        enabled = {spec.id: present[spec.needs] for spec in SPECS.values()}
        enabled |= {"undo": bool(project and project.done), "redo": bool(project and project.undone)}
        for action_id, is_enabled in enabled.items():
            self[action_id].setEnabled(is_enabled)


class _MenuWithoutRoles(QMenu):
    """Whatever is put in it later, such as a recent file named "Setup", stays in it on macOS."""

    def actionEvent(self, event: QActionEvent) -> None:
        super().actionEvent(event)
        if event.action().menuRole() == QAction.MenuRole.TextHeuristicRole:
            event.action().setMenuRole(QAction.MenuRole.NoRole)


def add_choices(
    menu: QMenu, titles: dict[str, str], chosen: str, choose: Callable[[str], None]
) -> dict[str, QAction]:
    """Fill `menu` with one-of-many choices, by key."""
    group, choices = QActionGroup(menu), {}
    for key, title in titles.items():
        choices[key] = action = menu.addAction(title)
        action.setCheckable(True)
        action.setChecked(key == chosen)
        action.triggered.connect(lambda _=False, key=key: choose(key))
        group.addAction(action)
    return choices


def belongs_to_focus(event: QKeyEvent) -> bool:
    """Whether the focused control needs this key for itself, so that it is no command."""
    focus = QApplication.focusWidget()
    is_plain = not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
    return is_plain and any(isinstance(focus, kinds) and event.key() in keys for kinds, keys in _OWN_KEYS)


def keys_text(action: QAction) -> str:
    return key_name(action.shortcut())


def _action(spec: Spec, window: QMainWindow) -> QAction:
    action = QAction(tr(spec.text), window, checkable=spec.checkable, iconVisibleInMenu=False)
    action.setObjectName(spec.id)
    action.setMenuRole(_ROLES.get(spec.id, QAction.MenuRole.NoRole))
    if spec.id == "quit":  # also from the manual's window
        action.setShortcutContext(Qt.ShortcutContext.ApplicationShortcut)
    if spec.short:
        action.setIconText(tr(spec.short))
    return action
