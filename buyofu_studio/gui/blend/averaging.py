"""Choosing several performances, whose average becomes a dancer to blend with."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.new_takes import stored_recording
from buyofu_studio.gui.widgets.controls import combo, fill_combo, label, named
from buyofu_studio.gui.widgets.dialogs import form_dialog
from buyofu_studio.i18n import tr
from buyofu_studio.notation.catalogue import field_title, fields_in
from buyofu_studio.notation.codes import LONGEST_NAME
from buyofu_studio.progress import Progress, within
from buyofu_studio.project.commands.derived_takes import Annotations, add_annotated_take
from buyofu_studio.project.document import Document, Recording, Take
from buyofu_studio.warm_up import Kernels


def groups_in(document: Document, like: Take) -> dict[str, list[Take]]:
    """By title: the recordings of `like`'s dance, and those of them that share an entry of the catalogue."""
    dance = like.catalogue.get("dance")
    takes = [take for take in document.takes.values() if not take.is_derived]
    takes = [take for take in takes if dance is None or take.catalogue.get("dance") == dance]
    groups = {dance or tr("All performances"): takes}
    for field in fields_in(take.catalogue for take in takes):
        for value in dict.fromkeys(take.catalogue[field] for take in takes if field in take.catalogue):
            group = [take for take in takes if take.catalogue.get(field) == value]
            if 1 < len(group) < len(takes):
                groups[f"{field_title(field)}: {value}"[:LONGEST_NAME]] = group
    return groups


def ask_average(parent: QWidget, session: Session, like: Take, made: Callable[[Take], object]) -> None:
    takes = [take for take in session.document.takes.values() if not take.is_derived]
    if len(takes) < 2:
        raise BuyofuError(tr("An average needs at least two performances."))
    groups, chosen = groups_in(session.document, like), named(QListWidget(), tr("Performances"))
    items = [QListWidgetItem(take.name, chosen) for take in takes]

    def tick() -> None:
        ids = {take.id for take in groups[group.currentData()]}
        for take, item in zip(takes, items, strict=True):
            item.setCheckState(Qt.CheckState.Checked if take.id in ids else Qt.CheckState.Unchecked)

    def accepted() -> None:
        ids = [
            t.id for t, item in zip(takes, items, strict=True) if item.checkState() == Qt.CheckState.Checked
        ]
        name = tr("Average of {count} takes", count=len(ids))
        if ids == [take.id for take in groups[group.currentData()]]:
            name = tr("Average ({group})", group=group.currentData())
        session.attempt(lambda: _make(session, name[:LONGEST_NAME], ids, made))

    group = combo(tr("Group"), tick)
    fill_combo(group, {title: title for title in groups})
    tick()
    text = tr(
        "The average becomes a take, with the steps of the first one ticked. Groups come from the catalogue."
    )
    form_dialog(
        parent,
        tr("Average of several performances"),
        label(text, wraps=True),
        group,
        chosen,
        accepted=accepted,
    )


def _make(session: Session, name: str, takes: list[int], made: Callable[[Take], object]) -> None:
    if len(takes) < 2:
        raise BuyofuError(tr("An average needs at least two performances."))
    document = session.document

    def work(progress: Progress) -> tuple[Recording, list[Annotations]]:
        from buyofu_studio.project.making.blending import average_of

        motion, tiers = average_of(document, takes, within(progress, 0, 0.9))
        return stored_recording(session, motion, within(progress, 0.9, 1)), tiers

    def add(outcome: tuple[Recording, list[Annotations]]) -> None:
        change = add_annotated_take(session.document, name, *outcome)
        if session.apply(change):
            made(session.document.takes[change.takes.added[0].id])

    session.jobs.submit(Job(tr("Making {name}…", name=name), work, add, kernels=Kernels.BLENDING))
