"""Searching the library by example or by code, and looking at what is found."""

from collections.abc import Callable
from functools import lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QSlider, QWidget

from buyofu_studio.archive.library.records import Hit
from buyofu_studio.drawing.stage.scene import prepared
from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.search.query import Query, QueryChooser
from buyofu_studio.gui.search.som_surface import SurfaceView
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.borrowing import change_in_background
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.library_file import library_path
from buyofu_studio.gui.stage.preview import Preview
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, label, named, row
from buyofu_studio.gui.widgets.thumbnails import Clip, ClipGrid, evenly
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress
from buyofu_studio.project.commands.borrowing import borrow_take, twin_of
from buyofu_studio.project.document import Change
from buyofu_studio.project.project import Copy
from buyofu_studio.retrieval.keys.methods import SEARCH_METHODS
from buyofu_studio.warm_up import Kernels

if TYPE_CHECKING:
    from buyofu_studio.archive.library.searching import Searcher

_MOST_HITS, _LEAST_SHOWN_AT_FIRST = 120, 8
_THUMBNAIL_SECONDS = 4
AddMotion = Callable[[str, Callable[[Progress], Motion], Callable[[int], None]], None]
"""Given a name and a way to read the motion, adds it to the project and calls back with the take."""


class LibraryPanel(QWidget):
    def __init__(self, session: Session, add_motion: AddMotion) -> None:
        super().__init__()
        self._session, self._add_motion = session, add_motion
        self._query: Query | None = None
        self.hits: list[Hit] = []
        self.chooser = QueryChooser(session)
        self.codes = named(
            QLineEdit(placeholderText=tr("or codes in order, or words of the catalogue")),
            tr("Codes to search for"),
        )
        self.codes.returnPressed.connect(lambda: session.attempt(self.search))
        self.search_button = button(tr("Search"), lambda: session.attempt(self.search), "main")
        self.grid = ClipGrid[Hit](
            tr("Results"), tr("Add folders to the library, select some movement, and press Search.")
        )
        self.grid.set_playing(True)
        self.grid.picked.connect(self._play_beside_query)
        self.grid.activated.connect(self._open)
        self.threshold, self._count = (
            named(QSlider(Qt.Orientation.Horizontal), tr("Threshold")),
            label(role="faint"),
        )
        self.threshold.setRange(0, 100)
        self.threshold.valueChanged.connect(self._show_hits)
        self.preview = Preview(session)
        self.right_button = button(tr("✓ Right"), partial(self._mark, are_right=True), "small")
        self.wrong_button = button(tr("✕ Wrong"), partial(self._mark, are_right=False), "small")
        self.surface_button = button(tr("SOM…"), self._show_surface, "small")
        self.surface_button.setToolTip(
            tr("The SOM surface of the selected result, or else of the current take.")
        )
        self.open_button = button(tr("Open"), self._open, "small")
        self.setLayout(
            column(
                *(self.chooser, row(self.codes, self.search_button), self.grid),
                row(label(tr("Threshold")), self.threshold, self._count, spacing=8),
                self.preview,
                row(self.right_button, self.wrong_button, STRETCH, self.surface_button, self.open_button),
            )
        )

    def search(self) -> None:
        if text := self.codes.text().strip():
            self._run(
                None,
                lambda searcher, _: [*searcher.by_catalogue(text), *searcher.by_codes(text)],
                is_new=True,
            )
        else:
            self._search_by(self.chooser.query(), is_new=True)

    def _search_by(self, query: Query, *, is_new: bool) -> None:
        def find(searcher: "Searcher", progress: Progress) -> list[Hit]:
            marks = sorted(query.right), sorted(query.wrong)
            return searcher.by_example(
                query.examples,
                method=query.method,
                part=query.part,
                top=_MOST_HITS,
                right=marks[0],
                wrong=marks[1],
                progress=progress,
            )

        self._run(query, find, is_new=is_new)

    def _run(
        self, query: Query | None, find: Callable[["Searcher", Progress], list[Hit]], *, is_new: bool
    ) -> None:
        path = library_path()
        if not path.exists():
            raise BuyofuError(tr("The library is empty. Add a folder under Folders first."))

        def work(progress: Progress) -> list[Hit]:
            return find(_searcher(path, path.stat().st_mtime_ns), progress)

        def show(hits: list[Hit]) -> None:
            self._query, self.hits = query, hits
            self.grid.when_empty = (
                tr("Nothing was found.") if not hits else tr("Nothing reaches this threshold.")
            )
            if is_new:
                usual = SEARCH_METHODS[query.method].threshold if query else 0
                self.threshold.setValue(
                    int(100 * min([usual, *(hit.likeness for hit in hits[:_LEAST_SHOWN_AT_FIRST])]))
                )
            self._show_hits()

        self._session.jobs.submit(
            Job(tr("Searching the library…"), work, show, key="search", kernels=Kernels.SEARCHING)
        )

    def _show_hits(self) -> None:
        shown = [hit for hit in self.hits if 100 * hit.likeness >= self.threshold.value()]
        self.grid.show_clips([self._clip(hit) for hit in shown])
        self._count.setText(
            tr("{threshold}%: {count} shown", threshold=self.threshold.value(), count=len(shown))
        )

    def _clip(self, hit: Hit) -> Clip[Hit]:
        query, stand_in = self._query, hit.preview
        sign = "✓ " if query and hit.id in query.right else "✕ " if query and hit.id in query.wrong else ""
        spare = max(len(stand_in) - round(_THUMBNAIL_SECONDS * stand_in.fps), 0) // 2
        times = " – ".join(clock_text(frame / hit.fps, 1) for frame in (hit.start, hit.end))
        clip = Clip(
            hit,
            stand_in,
            evenly(spare, len(stand_in) - spare),
            hit.name.partition(".")[0],
            "\n".join([hit.name, times, *hit.catalogue.lines(), str(hit.path)]),
        )
        clip.badge = sign + (f"{hit.likeness:.1%}" if query else clock_text(hit.start / hit.fps, 0))
        return clip

    def _mark(self, *, are_right: bool) -> None:
        if self._query and self.grid.selected:
            self._search_by(
                self._query.marking({hit.id for hit in self.grid.selected}, are_right=are_right), is_new=False
            )

    def _play_beside_query(self) -> None:
        hit, query = self.grid.current, self._query

        def show(motion: Motion) -> None:
            source, start, end = query.examples[0] if query else (None, 0, 0)
            self.preview.show_motion(
                motion, [(0, hit.name)], companion=source.cut(start, end) if source else None
            )
            self.preview.clock.seek(0)
            self.preview.clock.play()

        self._session.jobs.submit(
            Job(tr("Reading {name}…", name=hit.name), partial(_matching_part, hit), show, key="hit")
        )

    def _open(self) -> None:
        session = self._session
        for hit in self.grid.selected[:1]:
            self.preview.show_motion(None, [])
            show = partial(session.show_stretch, start=hit.start, end=hit.end)
            same = (
                take
                for take in session.document.takes.values()
                if (take.name, len(take.motion)) == (hit.name, hit.frames)
            )
            is_here = session.project and session.project.path == hit.path
            if hit.take is not None and not is_here:
                self._open_annotated(hit, show)
            elif take := next(same, None):
                show(take.id)
            else:
                self._add_motion(hit.name, partial(_load, hit), show)

    def _open_annotated(self, hit: Hit, show: Callable[[int], None]) -> None:
        """With its tiers, names, notes and music, and no new proposal."""
        opened: list[int] = []

        def make(mine: Copy, progress: Progress) -> Change:
            from buyofu_studio.archive.library.searching import load_annotated

            other, take = load_annotated(hit)
            twin = twin_of(other.takes[take], mine.document)
            tiers = (mine.document.tiers[head.id] for head in mine.document.heads_of(twin.id if twin else 0))
            has_own_work = any(segment.is_decided for tier in tiers for segment in tier.segments)
            change = (
                Change("")
                if has_own_work
                else borrow_take(mine.document, other, take, twin.id if twin else None)
            )
            opened.append(twin.id if twin else change.takes.added[0].id)
            return change

        change_in_background(
            self._session, tr("Reading {name}…", name=hit.name), make, lambda _: show(opened[-1])
        )

    def _show_surface(self) -> None:
        hits, take = self.grid.selected, self._session.take
        name = hits[0].name if hits else take.name if take else ""

        def work(progress: Progress) -> Floats:
            from buyofu_studio.retrieval.keys.som_key import surface_of

            return surface_of(
                take.motion if take and not hits else _matching_part(hits[0], progress), progress
            )

        def show(net: Floats) -> None:
            advice = label(
                tr("The map's weights in their first three principal axes. Drag to turn it."), "faint"
            )
            dialogs.form_dialog(self, tr("SOM surface of {name}", name=name), SurfaceView(net), advice)

        if name:
            self._session.jobs.submit(Job(tr("Training the map…"), work, show, kernels=Kernels.SEARCHING))


@lru_cache(maxsize=1)
def _searcher(path: Path, changed_at: int) -> "Searcher":
    from buyofu_studio.archive.library.searching import Searcher

    return Searcher(path)


def _load(hit: Hit, progress: Progress) -> Motion:
    from buyofu_studio.archive.library.searching import load

    return load(hit, progress)


def _matching_part(hit: Hit, progress: Progress) -> Motion:
    return prepared(_load(hit, progress).cut(hit.start, hit.end))
