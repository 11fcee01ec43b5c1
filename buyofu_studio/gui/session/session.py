"""What one window is looking at: its project, take, tier, selection and clock."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from buyofu_studio.drawing.stage.framing import is_framed
from buyofu_studio.drawing.stage.scene import prepared
from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.gui.session.author import author_name
from buyofu_studio.gui.session.clock import Clock
from buyofu_studio.gui.session.jobs import Job, Jobs
from buyofu_studio.gui.session.show import Show
from buyofu_studio.gui.widgets.banner import Tone
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY, Segment, Splice, Tier
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.progress import Progress
from buyofu_studio.project.document import Change, Document, Take
from buyofu_studio.project.items.tempo import pulse_of
from buyofu_studio.project.project import Project
from buyofu_studio.project.storage.stored_motion import is_in_memory, read_now

_NO_TIER = Tier(0)
_READ_AT_ONCE = 10_000  # frames, which take under two display frames to read


class Session(QObject):
    """Views read from here and listen to these signals; none of them knows another."""

    project_changed = Signal()  # another project, or the same one in another file
    changed = Signal(Change)
    take_changed = Signal()
    tier_changed = Signal()  # also with every other take
    selection_changed = Signal()  # also the chosen codes or the marked range
    boundary_moved = Signal(Splice)
    show_changed = Signal()  # something else has the stage
    stage_outdated = Signal()
    review_wanted = Signal()  # a tool has finished, and the take that it made should be seen
    restyled = Signal()
    said = Signal(str, Tone)
    not_saved = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.clock, self.jobs = Clock(self), Jobs(self)
        self.quiet_jobs = Jobs(self)  # small ones that nobody asked for: they show no progress and no error
        self.library_jobs = Jobs(self)  # long work that is not about the project, and should not hold it up
        self._reading = Jobs(self)  # of a take to be shown, which should wait for no other work
        self._queues = self.jobs, self.quiet_jobs, self.library_jobs, self._reading
        self.snaps = False
        self.unwritten: list[Path] = []  # files whose writing is under way, or waiting its turn
        self.show: Show | None = None  # on the stage in place of the take
        self.project: Project | None = None
        self.take: Take | None = None
        self.tier_id: int | None = None
        self.selection: tuple[Segment, ...] = ()  # of the current tier, in time order
        self.chosen_codes: tuple[int, ...] = ()  # those of the selection, or those picked in the codebook
        self.marked: tuple[int, int] | None = None
        self._frames: Motion | None = None  # of the take, kept so that painting it never has to read
        self._follows_playhead = True
        self.clock.moved.connect(self._select_under_playhead)
        self.jobs.busy_changed.connect(lambda is_busy: None if is_busy else self.unwritten.clear())
        self._reading.busy_changed.connect(lambda is_busy: None if is_busy else self.hint(""))
        for jobs in (self.jobs, self.library_jobs):
            jobs.failed.connect(lambda message: self.said.emit(message, Tone.ERROR))

    @property
    def is_busy(self) -> bool:
        return any(jobs.is_busy for jobs in self._queues)

    def shut_down(self) -> None:
        self.clock.pause()
        for jobs in self._queues:
            jobs.shut_down()
        self._close_project()

    @property
    def document(self) -> Document:
        return self.project.document if self.project else Document()

    @property
    def tier(self) -> Tier:
        return _NO_TIER if self.tier_id is None else self.document.tiers[self.tier_id]

    @property
    def part(self) -> str:
        return WHOLE_BODY if self.tier_id is None else self.document.heads[self.tier_id].part

    @property
    def is_in_text(self) -> bool:
        return self.tier_id is not None and self.document.heads[self.tier_id].is_text

    @property
    def pulse(self) -> Pulse | None:
        return pulse_of(self.document, self.take.id) if self.take else None

    @property
    def stretch(self) -> tuple[int, int] | None:
        """The frames that the person is pointing at: the marked range, or else the selection."""
        return self.marked or ((self.selection[0].start, self.selection[-1].end) if self.selection else None)

    def put_on_stage(self, show: Show) -> None:
        if show is not self.show:
            self.show = show
            self.show_changed.emit()

    def leave_stage(self, show: Show) -> None:
        if show is self.show:
            self.show = None
            self.show_changed.emit()

    def snapped(self, frame: int) -> int:
        """The nearest beat's frame, when snapping is on."""
        if not (self.snaps and (pulse := self.pulse)):
            return frame
        return min(
            max(round(pulse.nearest_beat(frame / self.clock.fps) * self.clock.fps), 0), self.clock.frame_count
        )

    def hint(self, text: str) -> None:
        self.said.emit(text, Tone.HINT)

    def attempt(self, request: Callable[[], object]) -> None:
        """Carry out something that the person asked for, or tell them why it cannot be done."""
        try:
            request()
        except BuyofuError as error:
            self.said.emit(str(error), Tone.ERROR if isinstance(error, FileError) else Tone.HINT)

    def switch_to(self, project: Project) -> None:
        self.jobs.cancel_all()
        self.quiet_jobs.cancel_all()
        self._close_project()
        self.project, project.on_change = project, self._on_change
        project.author = author_name()
        self.show_take(next(iter(project.document.takes), None))
        self.project_changed.emit()

    def _close_project(self) -> None:
        if self.project:
            self.project.close()

    def apply(self, change: Change) -> bool:
        """Make and save a change. If it cannot be saved, say so and return False."""
        return self._saving(lambda project: project.apply(change))

    def edit(self, label: str, splice: Splice) -> bool:
        return self.tier_id is not None and self.apply(Change(label, {self.tier_id: splice}))

    def move_boundary(self, splice: Splice) -> bool:
        if is_moved := bool(splice) and self.edit(tr("Move boundary"), splice):
            self.boundary_moved.emit(splice)
        return is_moved

    def undo(self) -> None:
        if self.project and self.project.done and self._saving(Project.undo):
            self.hint(tr("Undone: {edit}", edit=self.project.undone[-1].label))
            self._reveal(self.project.undone[-1].inverse())

    def redo(self) -> None:
        if self.project and self.project.undone and self._saving(Project.redo):
            self.hint(tr("Redone: {edit}", edit=self.project.done[-1].label))
            self._reveal(self.project.done[-1])

    def visit(self, take_id: int, then: Callable[[], None] = lambda: None) -> None:
        """Show a take as soon as it can be, and `then` go on. A long one is first read in the background."""
        take = self.document.takes[take_id]

        def read(_: Progress) -> None:
            with suppress(FileError):  # showing it says why
                prepared(take.motion)

        def show(_: None = None) -> None:
            if take_id in self.document.takes:
                self.show_take(take_id)
                if self.take:
                    then()

        if len(take.motion) <= _READ_AT_ONCE or (is_in_memory(take.motion) and is_framed(take.motion)):
            show()
        else:
            self.hint(tr("Reading {name}…", name=take.name))
            self._reading.submit(Job("", read, show, key=Session))

    def show_take(self, take_id: int | None) -> None:
        """Show a take at once, with its first proposed segment selected."""
        self._reading.cancel_all()
        self.take = None if take_id is None else self._if_readable(self.document.takes[take_id])
        heads = self.document.heads_of(self.take.id) if self.take else []
        self.tier_id, self.selection, self.chosen_codes = heads[0].id if heads else None, (), ()
        self.marked = None
        self.clock.load(*((len(self.take.motion), self.take.motion.fps) if self.take else (1, 30.0)))
        self.take_changed.emit()
        self.tier_changed.emit()
        self.go_to_first_proposed()

    def _if_readable(self, take: Take) -> Take | None:
        """Frames are read only now, so this is where damage to them comes to light."""
        try:
            self._frames = read_now(take.motion)
        except FileError as error:
            self.said.emit(tr("“{name}” cannot be shown. {cause}", name=take.name, cause=error), Tone.ERROR)
            return None
        return take

    def show_stretch(self, take_id: int, start: int, end: int, *, plays: bool = False) -> None:
        def show() -> None:
            self.clock.seek(start)
            self.mark((start, end))
            if plays:
                self.clock.play((start, end))

        self._in_take(take_id, show)

    def show_code(self, code: int) -> None:
        """Go to an occurrence of a code, in this tier if it has one."""
        for tier_id, segment in sorted(self.document.occurrences(code), key=lambda at: at[0] != self.tier_id)[
            :1
        ]:
            self.go_to([segment], tier_id)

    def go_to_first_proposed(self) -> None:
        segments = self.tier.segments
        self.go_to([segment for segment in segments if not segment.is_decided][:1] or segments[:1])

    def go_to(self, segments: Sequence[Segment], tier_id: int | None = None) -> None:
        """Select segments, in another tier or take if need be, and put the playhead at their start."""
        asked_of = self.document.tiers.get(tier_id or 0)

        def go() -> None:
            if self.document.tiers.get(tier_id or 0) == asked_of:  # and was not changed during the reading
                self.marked = None
                self.select(segments, tier_id)
                if segments:
                    self.preview(self.selection[0].start)

        if tier_id is None:
            go()
        else:
            self._in_take(self.document.heads[tier_id].take, go)

    def _in_take(self, take_id: int, act: Callable[[], None]) -> None:
        if self.take and self.take.id == take_id:
            self._reading.cancel_all()
            act()
        else:
            self.visit(take_id, act)

    def select(self, segments: Iterable[Segment], tier_id: int | None = None) -> None:
        if tier_id not in (None, self.tier_id):
            self.tier_id, self.selection = tier_id, ()
            self.tier_changed.emit()
        self.selection = tuple(sorted(segments, key=lambda segment: segment.start))
        codes = (segment.shown_code for segment in self.selection)
        self.chosen_codes = tuple(dict.fromkeys(code for code in codes if code is not None))
        self._announce_selection()

    def choose_codes(self, codes: Iterable[int]) -> None:
        self.chosen_codes = tuple(codes)
        self.selection_changed.emit()

    def mark(self, frames: tuple[int, int] | None) -> None:
        self.marked = frames
        self._announce_selection()

    def preview(self, frame: int) -> None:
        """Move the playhead and leave the selection where it is."""
        self._follows_playhead = False
        self.clock.seek(frame)
        self._follows_playhead = True

    def _announce_selection(self) -> None:
        if self.clock.passage:
            self.clock.passage = self.stretch
        self.selection_changed.emit()

    def _select_under_playhead(self, frame: int) -> None:
        if self._follows_playhead and len(self.selection) <= 1 and not self.clock.passage:
            under = self.tier.overlapping(frame, frame + 1)
            if under != self.selection:
                self.select(under)

    def _saving(self, action: Callable[[Project], None]) -> bool:
        if self.project is None:
            return False
        try:
            action(self.project)
        except FileError as error:
            self.not_saved.emit(
                tr("The change was not made, because it could not be saved. {cause}", cause=error)
            )
            return False
        return True

    def _on_change(self, change: Change) -> None:
        document = self.document
        now = document.takes.get(self.take.id) if self.take else None
        if self.take is None or now is None or now.recording is not self.take.recording:
            self.show_take(now.id if now else next(iter(document.takes), None))
            self.changed.emit(change)
            return
        self.take = now
        lost_tier = self.tier_id not in document.tiers
        if lost_tier:
            self.tier_id = document.heads_of(now.id)[0].id
        under = (self.tier.at((segment.start + segment.end) // 2) for segment in self.selection)
        self.selection = tuple(dict.fromkeys(segment for segment in under if segment))
        self.chosen_codes = tuple(code for code in self.chosen_codes if code in document.codes)
        self.changed.emit(change)
        if lost_tier:
            self.tier_changed.emit()
        if change.splices or lost_tier:
            self.select(self.selection)

    def _reveal(self, change: Change) -> None:
        """Show where an undo or redo happened, if it was in one place."""
        if len(change.takes.added) == 1:
            self.show_take(change.takes.added[0].id)
        elif len(change.splices) == 1 and not change.heads:
            [(tier_id, splice)] = change.splices.items()
            if 0 < len(splice.added) <= 3:
                self.go_to(splice.added[:1], tier_id)
