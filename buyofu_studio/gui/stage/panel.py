"""The stage with its caption and buttons, showing the session's take at the clock's frame."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from buyofu_studio.drawing.stage.artists import artist
from buyofu_studio.drawing.stage.camera import VIEWS
from buyofu_studio.drawing.stage.framing import Framing, framing_of
from buyofu_studio.drawing.stage.scene import Scene, has_fingers, scene_of
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.show import Viewing
from buyofu_studio.gui.stage.view import StageView
from buyofu_studio.gui.widgets import appearance
from buyofu_studio.gui.widgets.controls import (
    STRETCH,
    colour_key,
    column,
    label,
    menu_button,
    row,
    tool_button,
)
from buyofu_studio.i18n import tr
from buyofu_studio.motion import SIDES
from buyofu_studio.motion.figure.points import with_points
from buyofu_studio.motion.figure.solids import SIDE_COLOURS
from buyofu_studio.motion.parts import HAND_SIDES


class StagePanel(QWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session, self._actions = session, actions
        self._take_framing = Framing()
        self._shown: tuple[object, ...] = ()
        self.view = StageView(self._scene)
        self.caption = label(role="title")
        self.caption.setMaximumWidth(420)
        self._menus = {
            "camera": menu_button(
                tr("View"), actions.menu(self, *(f"view_{view}" for view in VIEWS), None, "trails", "points")
            ),
            "hand": menu_button(tr("Close-up of a hand"), actions.menu(self, "left_hand", "right_hand")),
        }
        buttons = row(self.caption, STRETCH, tool_button(actions["follow"]), *self._menus.values())
        names = {"left": tr("left"), "right": tr("right")}
        keys = (colour_key(QColor.fromRgbF(*SIDE_COLOURS[side]).name(), label(names[side])) for side in SIDES)
        self.notice = label(role="faint")
        legend = row(*keys, self.notice, STRETCH, spacing=10)
        self.view.setLayout(column(buttons, STRETCH, legend, margin=10))
        self.setLayout(column(self.view))
        for name in ("follow", "trails"):
            actions[name].setChecked(True)
        actions.bind(
            follow=self._refresh,
            trails=self._refresh,
            points=self._show_points,
            left_hand=partial(self._show_hand, "left"),
            right_hand=partial(self._show_hand, "right"),
            **{f"view_{view}": partial(self._look_from, view) for view in VIEWS},
        )
        for signal in (
            session.clock.moved,
            session.changed,
            session.selection_changed,
            session.show_changed,
            session.stage_outdated,
        ):
            signal.connect(self._refresh)
        session.take_changed.connect(self._frame_take)
        session.restyled.connect(self._restyle)
        self.view.drawn.connect(self._say_if_flat, Qt.ConnectionType.SingleShotConnection)

    def _scene(self) -> Scene | None:
        session, trails = self._session, self._actions["trails"].isChecked()
        hand = next(
            (side for side in SIDES if self._actions[f"{side}_hand"].isChecked()),
            HAND_SIDES.get(session.part),
        )
        if session.show:
            return session.show.scene(Viewing(trails, hand, self.view.camera.rightward))
        if session.take is None:
            return None
        motion, frame = session.take.motion, session.clock.frame
        scene = scene_of(motion, frame, trails=trails, hand=hand)
        if self._actions["points"].isChecked():
            return replace(scene, solids=with_points(scene.solids, motion, frame))
        return scene

    def _refresh(self) -> None:
        session = self._session
        segment = session.tier.at(session.clock.frame)
        code = session.document.codes.name_of(segment.shown_code) if segment else ""
        self.caption.setText(session.show.caption if session.show else code)
        self.view.framing = session.show.framing if session.show else self._take_framing
        self.view.follows = self._actions["follow"].isChecked()
        # An edit changes the caption and not the dancer, whose picture is the costliest part of the window.
        trails, motion = self._actions["trails"].isChecked(), session.take and session.take.motion
        shown = (session.show, motion, session.clock.frame, session.part, trails, self.view.follows)
        if session.show or shown != self._shown:
            self._shown = shown
            self.view.outdate()

    def _frame_take(self) -> None:
        if take := self._session.take:
            self._take_framing = framing_of(take.motion)
            heading = scene_of(take.motion, take.motion.first_danced_frame).heading
            self.view.camera.look_from("corner", heading)
            self.view.outdate()
        self._refresh()

    def _say_if_flat(self) -> None:
        if artist().problem:
            self.notice.setText(tr("No OpenGL here, so the figure is painted flat."))

    def _look_from(self, view: str) -> None:
        if scene := self._scene():
            self.view.camera.look_from(view, scene.heading)
            self.view.outdate()

    def _show_points(self) -> None:
        take = self._session.take
        if self._actions["points"].isChecked() and take and take.motion.fit is None:
            self._session.hint(
                tr("Only a skeleton that was fitted to markers or landmarks has points to show.")
            )
        self.view.outdate()

    def _show_hand(self, side: str) -> None:
        session, action = self._session, self._actions[f"{side}_hand"]
        self._actions[f"{SIDES[side == 'left']}_hand"].setChecked(False)
        if (
            action.isChecked()
            and session.take
            and not session.show
            and not has_fingers(session.take.motion.body, side)
        ):
            action.setChecked(False)
            session.hint(tr("This take has no fingers, so there is no close-up of the hand."))
        self.view.outdate()

    def _restyle(self) -> None:
        for name, opener in self._menus.items():
            opener.defaultAction().setIcon(appearance.icon(name))
        self.view.outdate()
