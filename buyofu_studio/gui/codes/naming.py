"""What the keys do to codes."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.codes.name_editor import NameEditor
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.controls import label
from buyofu_studio.gui.widgets.shared_fields import SharedFields
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code
from buyofu_studio.project.commands import codes
from buyofu_studio.project.document import Change, Document


class Naming:
    def __init__(self, window: QWidget, session: Session, actions: Actions, editor: NameEditor) -> None:
        self._window, self._session, self._editor = window, session, editor
        self._edit_text = actions["segment_note"].trigger
        session.take_changed.connect(editor.dismiss)
        actions.bind(
            give_code=self._give_code,
            rename_code=self._rename,
            recolour_code=self._recolour,
            code_note=self._annotate,
            describe_code=self._describe,
            merge_codes=self._merge,
            accept_code=lambda: session.apply(codes.accept_codes(session.document, session.chosen_codes)),
            delete_code=lambda: session.apply(codes.delete_codes(session.document, session.chosen_codes)),
            next_occurrence=self._go_to_next_occurrence,
        )

    @property
    def _code(self) -> Code:
        return self._session.document.codes[self._session.chosen_codes[0]]

    def _give_code(self) -> None:
        session = self._session
        if session.is_in_text:
            self._edit_text()
            return
        tier_id, middles = session.tier_id, [(s.start + s.end) // 2 for s in session.selection]

        def entered(name: str) -> None:
            segments = [segment for middle in middles if (segment := session.tier.at(middle))]
            if tier_id is not None and tier_id == session.tier_id:
                session.apply(codes.give_code(session.document, tier_id, list(dict.fromkeys(segments)), name))

        self._ask(tr("Code for the selection: one that you have, or a new name"), "", entered)

    def _rename(self) -> None:
        if self._session.chosen_codes:
            code = self._code
            prompt = tr("Rename “{name}” everywhere. Another code's name merges the two.", name=code.name)
            self._ask(prompt, code.name, self._applying(code, codes.rename_code), but=code)
        elif self._session.selection:
            self._give_code()

    def _recolour(self) -> None:
        code = self._code
        dialogs.ask_colour(self._window, code.colour, self._applying(code, codes.recolour_code))

    def _annotate(self) -> None:
        code = self._code
        dialogs.ask_note(self._window, code.name, code.note, self._applying(code, codes.annotate_code))

    def _describe(self) -> None:
        session, form = self._session, SharedFields()
        every, chosen = (
            session.document.codes,
            [session.document.codes[code] for code in session.chosen_codes],
        )
        if len(chosen) == 1:
            form.add("reading", tr("Pronunciation"), [chosen[0].reading])
        form.add(
            "group", tr("Group"), [code.group for code in chosen], (code.group for code in every.values())
        )
        form.add("description", tr("Description"), [code.description for code in chosen], is_long=True)

        def accepted() -> None:
            there = [code.id for code in chosen if session.document.codes.get(code.id) == code]
            session.apply(codes.describe_codes(session.document, there, **form.changed()))

        names = label(", ".join(code.name for code in chosen), "heading", wraps=True)
        dialogs.form_dialog(self._window, tr("Describe the code"), names, form, accepted=accepted)

    def _merge(self) -> None:
        session, code = self._session, self._code
        if len(session.chosen_codes) > 1:
            session.apply(codes.merge_codes(session.document, session.chosen_codes))
            return

        def into(document: Document, code_id: int, name: str) -> Change:
            if (keeper := document.codes.named(name)) is None:
                raise BuyofuError(tr("There is no code named “{name}”.", name=name))
            return codes.merge_codes(document, [code_id], keeper.id)

        self._ask(
            tr("Merge “{name}” into which code?", name=code.name), "", self._applying(code, into), but=code
        )

    def _go_to_next_occurrence(self) -> None:
        session = self._session
        occurrences = list(session.document.occurrences(self._code.id))
        if occurrences:
            here = (session.tier_id, session.selection[0]) if session.selection else None
            place = next((n + 1 for n, occurrence in enumerate(occurrences) if occurrence == here), 0)
            tier_id, segment = occurrences[place % len(occurrences)]
            session.go_to([segment], tier_id)

    def _ask(self, prompt: str, text: str, entered: Callable[[str], None], but: Code | None = None) -> None:
        names = (code.name for code in self._session.document.codes.values() if code != but)
        self._editor.ask(prompt, text, names, lambda name: self._session.attempt(lambda: entered(name)))

    def _applying(self, code: Code, command: Callable[[Document, int, str], Change]) -> Callable[[str], None]:
        """What to do with an answer about `code`, which a run may have replaced in the meantime."""

        def answered(answer: str) -> None:
            if self._session.document.codes.get(code.id) == code:
                self._session.apply(command(self._session.document, code.id, answer))
            else:
                self._session.hint(tr("The code “{name}” is no longer there.", name=code.name))

        return answered
