"""Pairs of codes that may be one movement, the likeliest first, with a preview."""

from buyofu_studio.gui.codes.gallery import clip_of
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, row
from buyofu_studio.gui.widgets.lazy_panel import LazyPanel
from buyofu_studio.gui.widgets.tables import Column, Table
from buyofu_studio.gui.widgets.thumbnails import ClipGrid
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code
from buyofu_studio.progress import Progress
from buyofu_studio.project import examples
from buyofu_studio.project.commands import codes
from buyofu_studio.warm_up import Kernels

Pair = tuple[Code, Code, float]
_WORTH_A_LOOK = 0.3
_PREVIEWED = 2  # occurrences of each code


class MergePanel(LazyPanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session.changed, session.tier_changed)
        self._session = session
        columns = [
            Column[Pair](tr("Code"), lambda pair: pair[0].name, colour=lambda pair: pair[0].colour),
            Column[Pair](tr("Looks like"), lambda pair: pair[1].name, colour=lambda pair: pair[1].colour),
            Column[Pair](tr("Alike"), lambda pair: f"{pair[2]:.0%}", "100%"),
        ]
        self.table = Table(tr("Suggested merges"), columns, lambda _: "", tr("No two codes look alike."))
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.table.picked.connect(self._preview)
        self.grid = ClipGrid[examples.Occurrence](tr("Preview"), "")
        self.grid.setFixedHeight(130)
        self.grid.set_playing(True)
        self.merge_button = button(tr("Merge the two"), self._merge)
        self.setLayout(column(self.table, self.grid, row(STRETCH, self.merge_button)))

    def refresh(self) -> None:
        document, part, take = self._session.document, self._session.part, self._session.take

        def work(progress: Progress) -> list[Pair]:
            from buyofu_studio.teaching.suggesting import suggested_merges

            few = examples.from_few_takes(document, examples.coded(document, part), take.id) if take else []
            known = examples.as_examples(document, few)
            pairs = suggested_merges(known, part, progress)
            return [
                (document.codes[a], document.codes[b], likeness)
                for a, b, likeness in pairs
                if likeness >= _WORTH_A_LOOK
            ]

        self._show([])
        self._session.quiet_jobs.submit(Job("", work, self._show, key="merges", kernels=Kernels.TEACHING))

    def _show(self, pairs: list[Pair]) -> None:
        self.table.show_rows(pairs)
        self.table.show_selection([0])
        self._preview()

    def _preview(self) -> None:
        document, clips = self._session.document, []
        for code in (code for pair in self.table.selected for code in pair[:2]):
            for occurrence in examples.occurrences_of(document, code.id)[:_PREVIEWED]:
                clips.append(clip_of(document, occurrence))
                clips[-1].caption, clips[-1].colour = code.name, code.colour
        self.grid.show_clips(clips)
        self.merge_button.setEnabled(bool(clips))

    def _merge(self) -> None:
        for first, second, _ in self.table.selected:
            self._session.apply(codes.merge_codes(self._session.document, [first.id, second.id]))
