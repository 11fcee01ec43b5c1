"""Putting right what a file leaves out or gets wrong: rate, units, up axis, body map and dancer."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QWidget

from buyofu_studio.drawing.stage.scene import prepared
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.new_takes import stored_recording
from buyofu_studio.gui.widgets.controls import combo, fill_combo, label, scrolling
from buyofu_studio.gui.widgets.dialogs import form_dialog
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.corrections import ROLE_TITLES, corrected, dancers_in
from buyofu_studio.motion.fitting.takes import fitted
from buyofu_studio.motion.recording import FASTEST_FPS, SLOWEST_FPS
from buyofu_studio.motion.summary import summary_of
from buyofu_studio.progress import Progress
from buyofu_studio.project.commands.takes import replace_recording
from buyofu_studio.project.document import Recording, Take

_FACTORS = (1, 0.001, 0.01, 0.0254, 0.1, 2.54, 10, 100, 1000)
_NO_POINT = -1


def ask_corrections(parent: QWidget, session: Session, take: Take, then: Callable[[int], None]) -> None:
    """`then` is told the take's id once it has been corrected."""
    motion, facts = take.motion.captured, summary_of(take.motion)
    form, roles_form = QFormLayout(), QFormLayout()
    dancer, units, up = combo(tr("Dancer")), combo(tr("Units")), combo(tr("Up is"))
    fps = QDoubleSpinBox(decimals=3, minimum=SLOWEST_FPS, maximum=FASTEST_FPS, value=motion.fps)
    fill_combo(dancer, dict(enumerate(dancers_in(motion))))
    heights = (
        tr("×{factor:g}: {height:.4g} units tall", factor=factor, height=factor * motion.body.height)
        for factor in _FACTORS
    )
    fill_combo(units, dict(enumerate(heights)))
    fill_combo(up, {sign + axis: sign + axis for sign in "+-" for axis in "XYZ"}, facts["up"])
    if dancer.count() > 1:
        form.addRow(tr("Dancer"), dancer)
    for title, widget in ((tr("Frames a second"), fps), (tr("Units"), units), (tr("Up is"), up)):
        form.addRow(title, widget)
    points = {_NO_POINT: tr("none")} | dict(enumerate(motion.skeleton.point_names))
    boxes = {role: combo(tr(title)) for role, title in ROLE_TITLES.items()}
    for role, box in boxes.items():
        fill_combo(box, points, motion.body.roles.get(role, _NO_POINT))
        roles_form.addRow(box.accessibleName(), box)

    def accepted() -> None:
        picked = {role: box.currentData() for role, box in boxes.items()}
        roles = {
            role: None if point == _NO_POINT else point
            for role, point in picked.items()
            if point != motion.body.roles.get(role, _NO_POINT)
        }
        correct = partial(
            corrected,
            fps=fps.value() if abs(fps.value() - motion.fps) > 1e-3 else None,
            scale=_FACTORS[units.currentData()],
            up=up.currentData() if up.currentData() != facts["up"] else None,
            roles=roles or None,
            dancer=dancer.currentData() if dancer.count() > 1 else None,
        )
        _correct(session, take, correct, then)

    form_dialog(
        parent, take.name, form, label(tr("Body map"), "heading"), scrolling(roles_form), accepted=accepted
    ).resize(440, 600)


def _correct(
    session: Session, take: Take, correct: Callable[[Motion], Motion], then: Callable[[int], None]
) -> None:
    def work(progress: Progress) -> Recording:
        old, new = take.motion, fitted(correct(take.motion))  # a corrected body map may complete the limbs
        has_same_frames = new.translations is old.translations and new.rotations is old.rotations
        return (
            Recording(prepared(new), take.recording.key)
            if has_same_frames and new.fit is None  # an old project holds the points without their skeleton
            else stored_recording(session, new, progress)
        )

    def keep(recording: Recording) -> None:
        now = session.document.takes.get(take.id)
        if now and now.recording is take.recording and session.apply(replace_recording(now, recording)):
            then(take.id)

    session.jobs.submit(Job(tr("Correcting {name}…", name=take.name), work, keep))
