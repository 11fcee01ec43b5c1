"""Editing the catalogue of one take, or of many at once."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.controls import STRETCH, button, check_box, label, row, scrolling
from buyofu_studio.gui.widgets.shared_fields import SharedFields
from buyofu_studio.i18n import tr
from buyofu_studio.notation.catalogue import field_title, fields_in, spelt_as
from buyofu_studio.notation.codes import tidy_name
from buyofu_studio.project.commands.takes import catalogue_takes, mark_derived
from buyofu_studio.project.document import Take

_MOST_UNSCROLLED = 12


def ask_entry(parent: QWidget, session: Session, takes: Sequence[Take]) -> None:
    """Only the fields that are changed reach the takes."""
    catalogues, form = [take.catalogue for take in session.document.takes.values()], SharedFields()

    def add_row(key: str) -> QWidget:
        values, known = (
            [each.get(key, "") for each in some] for some in ([t.catalogue for t in takes], catalogues)
        )
        return form.add(key, field_title(key), values, known, is_long=key == "notes")

    def add_field(title: str) -> None:
        from buyofu_studio.formats.annotations.catalogue_table import TAKE, field_named

        key = spelt_as(field_named(tidy_name(title)), form.editors)
        if key != TAKE:
            (form.editors.get(key) or add_row(key)).setFocus()

    def ask_field() -> None:
        dialogs.ask_name(
            dialog, tr("Name of the new field"), "", lambda title: session.attempt(lambda: add_field(title))
        )

    def accepted() -> None:
        document = made = session.document
        there = [take.id for take in takes if take.id in document.takes]
        made = made.after(change := catalogue_takes(made, dict.fromkeys(there, form.changed())))
        if derived.checkState() != Qt.CheckState.PartiallyChecked:
            made = made.after(mark_derived(made, there, derived.isChecked()))
        session.apply(document.change_to(made, change.label))

    for key in fields_in(catalogues):
        add_row(key)
    derived = check_box(tr("Made in the studio: neither counted nor learnt from"))
    derived.setChecked(takes[0].is_derived)
    if len({take.is_derived for take in takes}) > 1:
        derived.setCheckState(Qt.CheckState.PartiallyChecked)
    dialog = dialogs.form_dialog(
        parent,
        tr("Catalogue entry"),
        label(takes[0].name if len(takes) == 1 else tr("Takes: {count}", count=len(takes)), "heading"),
        scrolling(form) if len(form.editors) > _MOST_UNSCROLLED else form,
        row(button(tr("Add a field…"), ask_field), STRETCH),
        derived,
        accepted=accepted,
    )
