"""Segmenting many motions into one output."""

from pathlib import Path

from buyofu_studio.formats.motion_files import format_suffix
from buyofu_studio.formats.segment_table import SegmentRow, write_segment_csv
from buyofu_studio.motion import Motion
from buyofu_studio.progress import Progress
from buyofu_studio.project import exports, runs
from buyofu_studio.project.document import Document, Recording
from buyofu_studio.project.store import PROJECT_SUFFIX, Store
from buyofu_studio.project.take_commands import add_take
from buyofu_studio.segmentation.settings import Settings


class Batch:
    def __init__(self, target: Path, settings: Settings, *, shared_codes: bool) -> None:
        """Raises `FileError` at once if we cannot write `target`'s format."""
        self._target, self._settings, self._shared_codes = target, settings, shared_codes
        self._export = _save if target.suffix.lower() == PROJECT_SUFFIX else exports.exporter_for(target)
        # A CSV of separate takes needs only their rows, so an archive of any size fits in memory.
        self._rows_suffice = format_suffix(target) == ".csv" and not shared_codes
        self._document = Document()
        self._rows: list[SegmentRow] = []

    def add(self, name: str, motion: Motion, progress: Progress) -> None:
        addition = add_take(self._document, name, Recording(motion))
        document, take = self._document.after(addition), addition.takes.added[0]
        analysis = runs.analyse(
            document, take.id, self._settings, shared_codes=self._shared_codes, progress=progress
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


def _save(document: Document, target: Path, progress: Progress) -> None:
    Store.create(target, document, progress).close()
