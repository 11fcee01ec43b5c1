"""The Hands tab: learn from the project's labelled hands, then generate any sequence of shapes."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.hands.sequence import SequencePanel
from buyofu_studio.gui.hands.shapes import ShapePanel
from buyofu_studio.gui.hands.trees import TreePanel
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.new_takes import Made, make_take
from buyofu_studio.gui.session.writing import write_in_background
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.controls import (
    STRETCH,
    boxed,
    button,
    check_box,
    column,
    label,
    minor_tabs,
    row,
)
from buyofu_studio.gui.widgets.lazy_panel import LazyPanel
from buyofu_studio.i18n import tr
from buyofu_studio.motion.hands.conversions import has_hand, put_on_hand
from buyofu_studio.motion.parts import HAND_SIDES
from buyofu_studio.progress import Progress
from buyofu_studio.project import items
from buyofu_studio.project.commands.derived_takes import inherited
from buyofu_studio.project.items.hand_shapes import saved_shapes
from buyofu_studio.warm_up import Kernels

if TYPE_CHECKING:
    from buyofu_studio.synthesis.gesture.model import GestureModel

_AS_PUBLISHED = "gestures_as_published"


class HandsPanel(LazyPanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session.changed, session.project_changed)
        self._session = session
        self.model: GestureModel | None = None
        self._taught: object = None
        self.sequence, self.shapes, self.trees = SequencePanel(session), ShapePanel(session), TreePanel()
        self.as_published = check_box(tr("As published, without our additions"))
        self.as_published.clicked.connect(self._keep_method)
        explanation = tr(
            "Learns as the paper does, to compare with research. A finger that should keep still "
            "may then move, and fingers may cross."
        )
        advanced = boxed(column(self.as_published, label(explanation, "faint", wraps=True), STRETCH))
        self.pages = minor_tabs(
            (self.sequence, tr("Gesture")),
            (self.shapes, tr("Shapes")),
            (self.trees, tr("Trees")),
            (advanced, tr("Advanced")),
        )
        self.status = label(role="faint", wraps=True)
        self.export_button = button(tr("Export…"), self._ask_target)
        self.put_button = button(
            tr("Put on the dancer"), lambda: session.attempt(self._put_on_dancer), "main"
        )
        self.put_button.setToolTip(
            tr("The gesture plays over the selected segments, or the marked range, in a copy of the take.")
        )
        self.setLayout(column(self.pages, self.status, row(STRETCH, self.export_button, self.put_button)))
        self.sequence.generated.connect(self._enable)
        self._enable()

    def refresh(self) -> None:
        """Training takes a moment, so it is simply done again whenever what it learns from has changed."""
        document = self._session.document
        tiers = [document.tiers[head.id] for head in document.heads.values() if head.part in HAND_SIDES]
        shapes, as_published = saved_shapes(document), bool(items.stored(document, _AS_PUBLISHED))
        self.as_published.setChecked(as_published)
        taught = (self._session.project, tiers, list(document.codes.values()), shapes, as_published)
        if taught == self._taught:
            self._show_model()
            return

        def work(progress: Progress) -> "GestureModel | str":
            from buyofu_studio.project.making.gesture_recordings import recordings_in
            from buyofu_studio.synthesis.gesture.training import train

            if not any(tier.segments for tier in tiers):
                return tr("Label some hand motion first: open a glove table, or add a tier about a hand.")
            try:
                return train(recordings_in(document), shapes, progress, as_published=as_published)
            except BuyofuError as error:
                return str(error)

        def trained(outcome: "GestureModel | str") -> None:
            self._taught, self.model = taught, None if isinstance(outcome, str) else outcome
            self.status.setText(outcome if isinstance(outcome, str) else _summary(outcome))
            self._show_model()

        self._session.jobs.submit(
            Job(tr("Learning the hand shapes…"), work, trained, key="hands", kernels=Kernels.GESTURES)
        )

    def _keep_method(self) -> None:
        session, chosen = self._session, self.as_published.isChecked() or None
        session.apply(
            items.store(session.document, tr("Change how gestures are learnt"), _AS_PUBLISHED, chosen)
        )

    def _show_model(self) -> None:
        shapes = self.model.shapes if self.model else saved_shapes(self._session.document)
        self.shapes.table.show_rows(shapes)
        self.trees.show_model(self.model)
        self.sequence.show_model(self.model, shapes)

    def _enable(self) -> None:
        for widget in (self.export_button, self.put_button):
            widget.setEnabled(self.sequence.gesture is not None)

    def _put_on_dancer(self) -> None:
        session, gesture, side = self._session, self.sequence.gesture, self.sequence.side.currentData()
        document, take, stretch = session.document, session.take, session.stretch
        if not (gesture and take and stretch and has_hand(take.motion, side)):
            raise BuyofuError(tr("Choose a take that has this hand's fingers, and drag across the timeline."))

        def make(progress: Progress) -> Made:
            length = len(take.motion)
            return put_on_hand(take.motion, side, gesture.channels, *stretch), inherited(
                document, take.id, range(length), length
            )

        make_take(session, tr("{take} with a gesture", take=take.stem), make)

    def _ask_target(self) -> None:
        model, gesture, motion = self.model, self.sequence.gesture, self.sequence.preview.motion
        if model is None or gesture is None or motion is None:
            return

        def write(target: Path, progress: Progress) -> None:
            from buyofu_studio.formats.motions.glove import write_glove
            from buyofu_studio.formats.motions.motion_files import format_suffix, write_motion
            from buyofu_studio.synthesis.gesture.model_file import save_model

            match format_suffix(target):
                case ".csv":
                    write_glove(target, gesture.channels, gesture.labels)
                case ".buyofuhmm":
                    save_model(model, target)
                case _:
                    write_motion(motion, target, progress)

        kinds = {".bvh": tr("BVH motion"), ".csv": tr("Glove table"), ".buyofuhmm": tr("The trained model")}
        dialogs.ask_target(
            self,
            tr("Export the gesture"),
            tr("Gesture"),
            kinds,
            partial(write_in_background, self._session, write),
        )


def _summary(model: "GestureModel") -> str:
    recorded = ", ".join(f"{label.shape.title} ×{label.count}" for label in model.labels[:8])
    return " ".join([tr("Learnt from {recorded}.", recorded=recorded), *model.warnings[:2]])
