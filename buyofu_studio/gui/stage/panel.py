"""The stage with its caption and buttons, showing the session's take at the clock's frame."""

from functools import partial

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from buyofu_studio.gui import theme
from buyofu_studio.gui.actions import Actions
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.stage.camera import VIEWS
from buyofu_studio.gui.stage.framing import Framing
from buyofu_studio.gui.stage.mannequin import SIDE_COLOURS
from buyofu_studio.gui.stage.scene import Scene, scene_of
from buyofu_studio.gui.stage.view import StageView
from buyofu_studio.gui.widgets import STRETCH, boxed, column, label, menu_button, row, tool_button
from buyofu_studio.i18n import tr
from buyofu_studio.motion import SIDES


class StagePanel(QWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session, self._actions = session, actions
        self.view = StageView(self._scene)
        self.caption = label(role="title")
        self.caption.setMaximumWidth(420)
        self._menus = {
            "camera": menu_button(
                tr("View"), actions.menu(self, *(f"view_{view}" for view in VIEWS), None, "trails")
            ),
            "hand": menu_button(tr("Close-up of a hand"), actions.menu(self, "left_hand", "right_hand")),
        }
        buttons = row(self.caption, STRETCH, tool_button(actions["follow"]), *self._menus.values())
        legend = row(_key(tr("left"), "left"), _key(tr("right"), "right"), STRETCH, spacing=10)
        self.view.setLayout(column(buttons, STRETCH, legend, margin=10))
        self.setLayout(column(self.view))
        for name in ("follow", "trails"):
            actions[name].setChecked(True)
        actions.bind(
            follow=self._refresh,
            trails=self._refresh,
            left_hand=lambda: self._turn_off("right_hand"),
            right_hand=lambda: self._turn_off("left_hand"),
            **{f"view_{view}": partial(self._look_from, view) for view in VIEWS},
        )
        for signal in (session.clock.moved, session.changed, session.selection_changed):
            signal.connect(self._refresh)
        session.take_changed.connect(self._frame_take)
        session.restyled.connect(self._restyle)

    def _scene(self) -> Scene | None:
        if (take := self._session.take) is None:
            return None
        hand = next((side for side in SIDES if self._actions[f"{side}_hand"].isChecked()), None)
        return scene_of(
            take.motion, self._session.clock.frame, trails=self._actions["trails"].isChecked(), hand=hand
        )

    def _refresh(self) -> None:
        segment = self._session.tier.at(self._session.clock.frame)
        self.caption.setText(self._session.document.codes.name_of(segment.shown_code) if segment else "")
        self.view.follows = self._actions["follow"].isChecked()
        self.view.update()

    def _frame_take(self) -> None:
        if take := self._session.take:
            self.view.framing = Framing.of(take.motion)
            self.view.camera.look_from(
                "corner", scene_of(take.motion, take.motion.first_danced_frame).heading
            )
        self._refresh()

    def _look_from(self, view: str) -> None:
        if scene := self._scene():
            self.view.camera.look_from(view, scene.heading)
            self.view.update()

    def _turn_off(self, action_id: str) -> None:
        self._actions[action_id].setChecked(False)
        self.view.update()

    def _restyle(self) -> None:
        for name, opener in self._menus.items():
            opener.defaultAction().setIcon(theme.icon(name))
        self.view.update()


def _key(text: str, side: str) -> QWidget:
    dot = label("●")
    dot.setStyleSheet(f"color: {QColor.fromRgbF(*SIDE_COLOURS[side]).name()}")
    return boxed(row(dot, label(text)))
