"""The Compose tab: a score of codes, previewed on the stage."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QLineEdit

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.compose.steps import StepEditor, StepTable
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.new_takes import make_take
from buyofu_studio.gui.session.writing import write_in_background
from buyofu_studio.gui.stage.preview import Preview
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.code_drag import CodeTable
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, combo, fill_combo, label, named, row
from buyofu_studio.gui.widgets.input_method import refill
from buyofu_studio.gui.widgets.lazy_panel import LazyPanel
from buyofu_studio.gui.widgets.tables import Column
from buyofu_studio.i18n import tr
from buyofu_studio.notation import WHOLE_BODY, Code
from buyofu_studio.notation.score import Entry, parse_score, score_text
from buyofu_studio.progress import Progress
from buyofu_studio.project.commands.derived_takes import Annotations
from buyofu_studio.project.items import scores
from buyofu_studio.warm_up import Kernels

if TYPE_CHECKING:
    from buyofu_studio.project.making.compositions import Composition


class ComposePanel(LazyPanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session.changed, session.project_changed)
        self._session = session
        self._entries: tuple[Entry, ...] = ()
        self._row = -1
        self.composition: Composition | None = None
        self.text = named(
            QLineEdit(placeholderText=tr("Type a score, such as A B A C, and press Enter")), tr("Score")
        )
        self.text.editingFinished.connect(self._read_text)
        self.problem = label(role="problem", wraps=True)
        codes = [Column[Code](tr("Codes"), lambda code: code.name, colour=lambda code: code.colour)]
        self.codes = CodeTable(
            tr("Codes to compose with"), codes, lambda _: tr("Drag or double-click to add it to the score.")
        )
        self.codes.setFixedWidth(104)
        self.codes.activated.connect(
            lambda: self._insert([code.id for code in self.codes.selected], len(self._entries))
        )
        self.steps, self.editor, self.preview = (
            StepTable(session),
            StepEditor(self._replace),
            Preview(session),
        )
        self.steps.dropped.connect(self._insert)
        self.steps.picked.connect(self._pick)
        self._step_buttons = [
            button(tr("Earlier"), partial(self._shift, -1), "small"),
            button(tr("Later"), partial(self._shift, +1), "small"),
            button(tr("Remove"), self._replace, "small"),
        ]
        self.take_button, self.export_button = (
            button(tr("Add as take"), self._add_take, "main"),
            button(tr("Export…"), self._ask_target),
        )
        self.method = combo(tr("How the score is played"), self.outdate)
        fill_combo(self.method, {"recorded": tr("As recorded"), "generated": tr("Generated")})
        self.method.setToolTip(
            tr("Generated steps are learnt from all the reviewed occurrences of each code.")
        )
        self._outputs = row(self.method, STRETCH, self.export_button, self.take_button)
        lists = row(self.codes, column(self.steps, row(STRETCH, *self._step_buttons)))
        self.setLayout(
            column(self.text, self.problem, lists, self.editor, self.preview, self._outputs, spacing=6)
        )

    def refresh(self) -> None:
        document = self._session.document
        self._entries = entries = scores.saved_score(document)
        used = {code for code, _ in document.tally(WHOLE_BODY)}
        self.codes.show_rows([code for code in document.codes.values() if code.id in used])
        refill(self.text, score_text(entries, document.codes))
        self.steps.show_rows(list(enumerate(entries)))
        self._row = min(self._row, len(entries) - 1)
        self._show_step()
        self._complain("")
        self._set_ready(False)
        is_generated = self.method.currentData() == "generated"

        def work(progress: Progress) -> "Composition | str":
            from buyofu_studio.project.making.compositions import perform
            from buyofu_studio.project.making.generated_dance import generate_dance

            try:
                play = generate_dance if is_generated else perform
                return play(document, entries, progress) if entries else ""
            except BuyofuError as error:
                return str(error)

        self._session.jobs.submit(
            Job(
                tr("Composing…"),
                work,
                self._show_composition,
                key="compose",
                kernels=Kernels.GESTURES if is_generated else None,
            )
        )

    def _show_composition(self, outcome: "Composition | str") -> None:
        if isinstance(outcome, str):
            self.composition = None
            self._complain(outcome)
            self.preview.show_motion(None, [])
        else:
            self.composition, codes = outcome, self._session.document.codes
            captions = [
                (segment.start, codes.name_of(segment.code if segment.code in codes else None))
                for segment in outcome.segments
            ]
            self.preview.show_motion(outcome.motion, captions)
        self._set_ready(self.composition is not None)

    def _set_ready(self, is_ready: bool) -> None:
        for widget in (self.take_button, self.export_button):
            widget.setEnabled(is_ready)

    def _complain(self, problem: str) -> None:
        self.problem.setText(problem)
        self.problem.setVisible(bool(problem))

    def _show_step(self) -> None:
        entry = self._entries[self._row] if self._row >= 0 else None
        self.steps.show_selection([self._row] if entry else [])
        self.editor.show_entry(self._session.document, entry)
        for widget in self._step_buttons:
            widget.setEnabled(entry is not None)

    def _pick(self) -> None:
        self._row = self.steps.selected[0][0] if self.steps.selected else -1
        self._show_step()
        first = sum(entry.repeats for entry in self._entries[: self._row])
        if self.composition and self._row >= 0 and first < len(self.composition.segments):
            self.preview.clock.seek(self.composition.segments[first].start)

    def _read_text(self) -> None:
        if self.text.isModified():
            try:
                self._save(parse_score(self.text.text(), self._session.document.codes), self._row)
            except BuyofuError as error:
                self._complain(str(error))

    def _insert(self, codes: list[int], before: int) -> None:
        added = [Entry(code) for code in codes if code in self._session.document.codes]
        self._save([*self._entries[:before], *added, *self._entries[before:]], before)

    def _replace(self, *entries: Entry) -> None:
        self._save([*self._entries[: self._row], *entries, *self._entries[self._row + 1 :]], self._row)

    def _shift(self, step: int) -> None:
        entries, to = list(self._entries), min(max(self._row + step, 0), len(self._entries) - 1)
        entries.insert(to, entries.pop(self._row))
        self._save(entries, to)

    def _save(self, entries: Sequence[Entry], selected_row: int) -> None:
        session = self._session
        self.text.setModified(False)
        session.attempt(lambda: session.apply(scores.save_score(session.document, entries)))
        self._entries, self._row = scores.saved_score(session.document), selected_row
        self.outdate()

    def _add_take(self) -> None:
        if made := self.composition:
            tier = Annotations(tr("Whole body"), WHOLE_BODY, made.segments)
            make_take(self._session, tr("Composition"), lambda _: (made.motion, [tier]))

    def _ask_target(self) -> None:
        if made := self.composition:
            document = self._session.document

            def write(target: Path, progress: Progress) -> None:
                from buyofu_studio.project.making.compositions import export_composition

                export_composition(document, made, target, progress)

            kinds = {".bvh": tr("BVH motion, with its table beside it")}
            dialogs.ask_target(
                self,
                tr("Export the composition"),
                tr("Composition"),
                kinds,
                partial(write_in_background, self._session, write),
            )
