"""Laying one dancer's style on the current take."""

from PySide6.QtWidgets import QFormLayout, QSpinBox, QWidget

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.new_takes import Made, make_take
from buyofu_studio.gui.widgets.controls import combo, fill_combo, label
from buyofu_studio.gui.widgets.dialogs import form_dialog
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress
from buyofu_studio.project.commands.derived_takes import counterparts, inherited
from buyofu_studio.warm_up import Kernels


def ask_style_donor(parent: QWidget, session: Session) -> None:
    document, take = session.document, session.take
    others = {other.id: other.name for other in document.takes.values() if other is not take}
    if take is None or not others:
        raise BuyofuError(tr("Open the take whose style you want, too."))
    donor, amount, form = (
        combo(tr("Style of")),
        QSpinBox(maximum=200, value=100, singleStep=10, suffix="%"),
        QFormLayout(),
    )
    fill_combo(donor, others)
    form.addRow(tr("Style of"), donor)
    form.addRow(tr("Amount"), amount)

    def accepted() -> None:
        given, share, length = document.takes[donor.currentData()], amount.value() / 100, len(take.motion)

        def make(progress: Progress) -> Made:
            from buyofu_studio.synthesis.style.transfer import lay_style

            styled = lay_style(take.motion, counterparts(document, take.id, given.id), share, progress)
            return styled, inherited(document, take.id, range(length), length)

        make_take(
            session,
            tr("{take} in the style of {donor}", take=take.stem, donor=given.stem),
            make,
            Kernels.BLENDING,
        )

    text = tr(
        "Each segment of “{name}” takes the style of a segment with the same code. Its stops stay.",
        name=take.name,
    )
    form_dialog(parent, tr("Lay a style on this take"), label(text, wraps=True), form, accepted=accepted)
