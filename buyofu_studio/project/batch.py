"""Segmenting many motions into one output."""

from dataclasses import replace
from pathlib import Path

from buyofu_studio.formats.motion_files import format_suffix
from buyofu_studio.formats.segment_table import SegmentRow, write_segment_csv
from buyofu_studio.motion import Motion
from buyofu_studio.motion.hands import lone_hand
from buyofu_studio.progress import Progress
from buyofu_studio.project import exports, lessons, runs
from buyofu_studio.project.document import Document, Recording
from buyofu_studio.project.store import PROJECT_SUFFIX, Store
from buyofu_studio.project.take_commands import add_take
from buyofu_studio.segmentation.settings import Settings


class Batch:
    def __init__(
        self, target: Path, settings: Settings, *, shared_codes: bool, teacher: Document | None = None
    ) -> None:
        """With a `teacher`, takes get its codes. Raises `FileError` at once if we cannot write `target`."""
        self._target, self._settings, self._shared_codes, self._teacher = (
            target,
            settings,
            shared_codes,
            teacher,
        )
        self._export = _save if target.suffix.lower() == PROJECT_SUFFIX else exports.exporter_for(target)
        # A CSV of separate takes needs only their rows, so an archive of any size fits in memory.
        self._rows_suffice = format_suffix(target) == ".csv" and not shared_codes
        self._document = Document(codes=teacher.codes) if teacher else Document()
        self._rows: list[SegmentRow] = []

    def add(self, name: str, motion: Motion, progress: Progress) -> None:
        document, take = _with_take(self._document, name, motion)
        if self._teacher:
            labelling = self._taught(*_with_take(self._teacher, name, motion), progress)
            document = document.after(lessons.adopt(document, "", [replace(labelling, take=take)]))
        else:
            analysis = runs.analyse(
                document, take, self._settings, shared_codes=self._shared_codes, progress=progress
            )
            document = document.after(document.with_tidying(runs.adopt(document, analysis)))
        if self._rows_suffice:
            self._rows += exports.segment_rows(document)
        else:
            self._document = document

    def write(self, progress: Progress) -> None:
        if self._rows_suffice:
            write_segment_csv(self._target, self._rows)
        else:
            self._export(self._document, self._target, progress)

    def _taught(self, document: Document, take: int, progress: Progress) -> lessons.Labelling:
        if self._settings.method == "limbs":
            return lessons.index_limbs(document, take, self._settings, progress)[0]
        part = lone_hand(document.takes[take].motion) or self._settings.part
        return lessons.label_take(document, take, part, progress, settings=self._settings)


def _with_take(document: Document, name: str, motion: Motion) -> tuple[Document, int]:
    addition = add_take(document, name, Recording(motion))
    return document.after(addition), addition.takes.added[0].id


def _save(document: Document, target: Path, progress: Progress) -> None:
    Store.create(target, document, progress).close()
