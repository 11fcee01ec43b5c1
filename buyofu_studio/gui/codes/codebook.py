"""The project's codes."""

from PySide6.QtWidgets import QWidget

from buyofu_studio.gui.codes.mirrors import mirrors_in
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.widgets.code_drag import CodeTable
from buyofu_studio.gui.widgets.controls import STRETCH, column, label, row, tool_button
from buyofu_studio.gui.widgets.filter_box import FilterBox
from buyofu_studio.gui.widgets.tables import Column
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code, Status
from buyofu_studio.notation.codes import joined
from buyofu_studio.project import examples
from buyofu_studio.project.document import Tally

_ACTIONS = ("rename_code", "recolour_code", "code_note", "accept_code", "merge_codes", "delete_code")
_MIRROR_COLUMN = 3
_REVIEWED = (Status.ACCEPTED, Status.EDITED)


class CodebookPanel(QWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session = session
        self._tally, self._mirrors = Tally(), mirrors_in(session)
        columns = [
            Column[Code](tr("Buyo-fu"), lambda code: code.name, colour=lambda code: code.colour),
            Column[Code](
                tr("Uses"), lambda code: f"×{self._count(code, Status.PROPOSED, *_REVIEWED)}", "×000"
            ),
            Column[Code](tr("Reviewed"), lambda code: str(self._count(code, *_REVIEWED) or ""), "000"),
            Column[Code]("⇄", self._mirror_name, "MMM"),
        ]
        self.table = CodeTable(
            tr("Codes"),
            columns,
            self._tip,
        )
        self.filter = FilterBox(tr("Filter the codes"), self.table, self._refresh)
        self.table.set_menu(actions.menu(self, *_ACTIONS, "describe_code", None, "next_occurrence"))
        self.table.picked.connect(self._pick)
        self.table.doubleClicked.connect(actions["rename_code"].trigger)
        self._note = label(role="faint", wraps=True)
        self._note.setMaximumHeight(4 * self.fontMetrics().lineSpacing())
        buttons = [tool_button(actions[name], with_text=name == "rename_code") for name in _ACTIONS]
        self.setLayout(
            column(self.filter, self.table, self._note, row(*buttons, STRETCH, spacing=0), spacing=0)
        )
        for signal in (session.changed, session.tier_changed, self._mirrors.changed):
            signal.connect(self._refresh)
        session.selection_changed.connect(self._show_choice)
        self._refresh()

    def _count(self, code: Code, *statuses: Status) -> int:
        return sum(self._tally[code.id, status] for status in statuses)

    def _mirror_name(self, code: Code) -> str:
        return self._session.document.codes.name_of(self._mirrors.partner(code.id))

    def _tip(self, code: Code) -> str:
        mirror = self._mirror_name(code)
        return joined([*code.texts, mirror and tr("Mirror image: {name}", name=mirror)])

    def _refresh(self) -> None:
        """Each limb has codes of its own by the dozen, so only those of the current part are listed."""
        document = self._session.document
        self._tally, fits = examples.tally(document, self._session.part), self.filter.lets_through
        others = (head for head in document.heads.values() if head.part != self._session.part)
        elsewhere = {code for head in others for code, _ in document.tallies[head.id]}
        elsewhere -= {code for code, _ in self._tally}
        listed = [code for code in document.codes.values() if code.id not in elsewhere]
        self.table.when_empty = (
            tr("No code has these words.")
            if listed
            else tr("Each basic motion gets a code here once a take is segmented.")
        )
        self.table.show_rows([code for code in listed if fits(*code.texts)])
        self.table.setColumnHidden(_MIRROR_COLUMN, not any(map(self._mirror_name, listed)))
        self._show_choice()

    def _show_choice(self) -> None:
        chosen = self._session.chosen_codes
        self.table.show_selection(n for n, code in enumerate(self.table.rows) if code.id in chosen)
        self._note.setText(_about(self._session.document.codes[chosen[0]]) if len(chosen) == 1 else "")
        self._note.setVisible(bool(self._note.text()))

    def _pick(self) -> None:
        """One code also brings up an occurrence, from this tier if it has one."""
        session, codes = self._session, [code.id for code in self.table.selected]
        if len(codes) == 1 and tuple(codes) != session.chosen_codes:
            session.show_code(codes[0])
        session.choose_codes(codes)


def _about(code: Code) -> str:
    return joined([joined([code.reading, code.group], " · "), code.description, code.note])
