"""Segmenting many motions into one output."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from buyofu_studio.archive.workers.tasks import Work
from buyofu_studio.formats.annotations.segment_table import SegmentRow, write_segment_csv
from buyofu_studio.formats.motions.motion_files import format_suffix, read_motion
from buyofu_studio.formats.motions.options import ReadOptions
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.hands.conversions import lone_hand
from buyofu_studio.notation import WHOLE_BODY, Segment, Splice, TierKind
from buyofu_studio.notation.codes import LONGEST_NAME, tidy_name
from buyofu_studio.progress import Progress, within
from buyofu_studio.project.commands import runs, teaching
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.commands.tiers import add_tier
from buyofu_studio.project.document import Document, Recording
from buyofu_studio.project.exchange import exports
from buyofu_studio.project.exchange.segment_exports import segment_rows
from buyofu_studio.project.items.cycles import cycles_of
from buyofu_studio.project.storage.store import PROJECT_SUFFIX, Store
from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.methods import METHODS
from buyofu_studio.segmentation.proposal import Proposal
from buyofu_studio.segmentation.settings import Settings


@dataclass(frozen=True)
class Cut:
    """One file's segments, with its motion or, where the output needs no more, with its finished rows."""

    warnings: tuple[str, ...]
    found: Proposal | teaching.Labelling | None  # None if it is to be cut like the takes before it
    motion: Motion | None = None
    rows: Sequence[SegmentRow] = ()


class Batch:
    def __init__(
        self, target: Path, settings: Settings, *, shared_codes: bool, teacher: Document | None = None
    ) -> None:
        """With a `teacher`, takes get its codes. Raises `FileError` at once if we cannot write `target`."""
        self._target, self._settings = target, settings
        self._shared_codes, self._teacher = shared_codes, teacher
        self._export = _save if target.suffix.lower() == PROJECT_SUFFIX else exports.exporter_for(target)
        # A CSV of separate takes needs only their rows, so an archive of any size fits in memory.
        self._rows_suffice = format_suffix(target) == ".csv" and not shared_codes
        self._document = _blank(teacher)
        self._rows: list[SegmentRow] = []

    def work(self, options: ReadOptions) -> Work[Cut]:
        """What can be done to each file without the others, and so on any worker."""
        if self._shared_codes and not self._teacher and METHODS[self._settings.method].load().propose_like:
            return partial(_read, options)
        return partial(_cut, self._settings, self._teacher, options, self._rows_suffice)

    def add(self, name: str, cut: Cut) -> None:
        """Codes are handed out in the order of adding."""
        if cut.motion is None:
            self._rows += [replace(row, take=tidy_name(name[-LONGEST_NAME:])) for row in cut.rows]
        else:
            found = cut.found or self._settings
            self._document = _with_cut(self._document, name, cut.motion, found, self._shared_codes)

    def write(self, progress: Progress) -> None:
        if self._rows_suffice:
            write_segment_csv(self._target, self._rows)
        else:
            self._export(self._document, self._target, progress)


def _read(options: ReadOptions, path: Path, progress: Progress) -> Cut:
    motion = read_motion(path, options, progress)
    return Cut(motion.warnings, None, motion)


def _cut(
    settings: Settings,
    teacher: Document | None,
    options: ReadOptions,
    rows_suffice: bool,
    path: Path,
    progress: Progress,
) -> Cut:
    motion, cutting = read_motion(path, options, within(progress, 0, 0.3)), within(progress, 0.3, 1)
    found = _taught(teacher, motion, settings, cutting) if teacher else propose(motion, settings, cutting)
    if not rows_suffice:
        return Cut(motion.warnings, found, motion)
    alone = _with_cut(_blank(teacher), path.name, motion, found, shared_codes=False)
    return Cut(motion.warnings, found, rows=segment_rows(alone))


def _taught(teacher: Document, motion: Motion, settings: Settings, progress: Progress) -> teaching.Labelling:
    document, take = _with_take(teacher, "pupil", motion)
    if settings.method == "limbs":
        return teaching.index_limbs(document, take, settings, progress)[0]
    return teaching.label_take(
        document, take, lone_hand(motion) or settings.part, progress, settings=settings
    )


def _with_cut(
    document: Document,
    name: str,
    motion: Motion,
    found: Proposal | teaching.Labelling | Settings,
    shared_codes: bool,
) -> Document:
    document, take = _with_take(document, name, motion)
    if isinstance(found, teaching.Labelling):
        return document.after(teaching.adopt(document, "", [replace(found, take=take)]))
    if isinstance(found, Settings):
        analysis = runs.analyse(document, take, found)
    else:
        analysis = runs.matched(document, take, found, shared_codes=shared_codes)
    document = document.after(document.with_tidying(runs.adopt(document, analysis)))
    return _with_turns(document, take) if analysis.proposal.settings.turns else document


def _with_turns(document: Document, take: int) -> Document:
    """The take's turns as a tier of text, for outputs that hold nothing but tiers."""
    addition = add_tier(document, take, WHOLE_BODY, tr("Turns"), TierKind.TEXT)
    turns = (
        Segment(*turn, None, note=tr("Cycle {cycle}, turn {turn}", cycle=number, turn=place))
        for number, cycle in enumerate(cycles_of(document, take), 1)
        for place, turn in enumerate(cycle.turns, 1)
    )
    return document.after(replace(addition, splices={addition.heads.added[0].id: Splice((), tuple(turns))}))


def _blank(teacher: Document | None) -> Document:
    return Document(codes=teacher.codes) if teacher else Document()


def _with_take(document: Document, name: str, motion: Motion) -> tuple[Document, int]:
    addition = add_take(document, name, Recording(motion))
    return document.after(addition), addition.takes.added[0].id


def _save(document: Document, target: Path, progress: Progress) -> None:
    Store.create(target, document, progress).close()
