"""Writing a document for other programs. `EXPORTS` lists the ways."""

from collections.abc import Callable
from functools import partial
from os import PathLike
from pathlib import Path

from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.formats.annotations.segment_table import SegmentRow
from buyofu_studio.formats.motions.motion_files import format_suffix
from buyofu_studio.formats.output import check_suffix, name_part
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress, nth_of, silent
from buyofu_studio.project.document import Document
from buyofu_studio.project.exchange.segment_exports import (
    export_clips,
    export_csv,
    export_json,
    export_with_table,
    segment_rows,
)
from buyofu_studio.project.exchange.take_exports import export_eaf, export_glb, export_npz
from buyofu_studio.project.project import read_document

TakeExporter = Callable[[Document, int, Path, Progress], None]


def read_segments(project: str | PathLike[str]) -> list[SegmentRow]:
    """The segment table of a `.buyofu` file, which may be open in a window."""
    return segment_rows(read_document(Path(project)))


def export(document: Document, target: Path, progress: Progress = silent) -> None:
    """Write in the format of `target`'s suffix. A folder gets one BVH per segment."""
    exporter_for(target)(document, target, progress)


def exporter_for(target: Path) -> Callable[[Document, Path, Progress], None]:
    suffix = "" if target.is_dir() else format_suffix(target)
    if suffix not in EXPORTS:
        suffixes = ", ".join(filter(None, EXPORTS))
        raise FileError(
            target, tr("segments can be written as {suffixes}, or into a folder", suffixes=suffixes)
        )
    return EXPORTS[suffix]


def export_each_take(exporter: TakeExporter, document: Document, target: Path, progress: Progress) -> None:
    """For formats that hold one take. Several become "dance_1_woman.eaf", "dance_2_man.eaf" and so on."""
    if not document.takes:
        raise BuyofuError(tr("The project has no takes."))
    suffix = format_suffix(target)
    check_suffix(target, suffix, may_be_gzipped=suffix in (".bvh", ".glb"))
    dot = target.name.lower().rindex(suffix)
    for index, take in enumerate(document.takes.values()):
        own = target.with_name(f"{target.name[:dot]}_{index + 1}_{name_part(take.stem)}{target.name[dot:]}")
        exporter(
            document,
            take.id,
            own if len(document.takes) > 1 else target,
            nth_of(progress, index, len(document.takes)),
        )


TAKE_EXPORTS = {".eaf": export_eaf, ".bvh": export_with_table, ".glb": export_glb, ".npz": export_npz}
EXPORTS: dict[str, Callable[[Document, Path, Progress], None]] = {
    ".csv": export_csv,
    ".json": export_json,
    **{suffix: partial(export_each_take, exporter) for suffix, exporter in TAKE_EXPORTS.items()},
    "": export_clips,
}
