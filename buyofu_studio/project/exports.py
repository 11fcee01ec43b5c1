"""Writing a document for other programs. `EXPORTS` lists the ways."""

import json
from collections.abc import Callable, Iterator
from contextlib import closing
from os import PathLike
from pathlib import Path

from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.formats.motion_files import format_suffix, write_motion
from buyofu_studio.formats.output import name_part, whole_folder
from buyofu_studio.formats.segment_table import SegmentRow, write_segment_csv, write_segment_json
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Segment, Status
from buyofu_studio.progress import Progress, nth_of, silent
from buyofu_studio.project.document import Document, Take, TierHead
from buyofu_studio.project.project import Project


def read_segments(project: str | PathLike[str]) -> list[SegmentRow]:
    """The segment table of a `.buyofu` file, which may be open in a window."""
    return segment_rows(read_document(Path(project)))


def read_document(path: Path, progress: Progress = silent) -> Document:
    with closing(Project.open(path, writable=False, progress=progress)) as project:
        return project.document


def segment_rows(document: Document) -> list[SegmentRow]:
    return [_row(document, *entry) for entry in _segments(document)]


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


def _export_csv(document: Document, target: Path, progress: Progress) -> None:
    write_segment_csv(target, segment_rows(document))


def _export_json(document: Document, target: Path, progress: Progress) -> None:
    takes = [
        {
            "name": take.name,
            "frames": len(take.motion),
            "fps": take.motion.fps,
            "tiers": [
                {"name": head.name, "part": head.part, "proposed_with": json.loads(head.origin or "null")}
                for head in document.heads_of(take.id)
            ],
        }
        for take in document.takes.values()
    ]
    write_segment_json(target, segment_rows(document), document.codes.values(), takes)


def export_clips(document: Document, target: Path, progress: Progress) -> None:
    entries = [entry for entry in _segments(document) if entry[2].status != Status.REJECTED]
    if not entries:
        raise BuyofuError(tr("There are no segments to export."))
    digits = max(3, len(str(len(entries))))
    names = []
    with whole_folder(target) as folder:
        for index, (take, _, segment) in enumerate(entries):
            # The number keeps names apart and in order, whatever the takes and codes are called.
            parts = (take.stem, document.codes.name_of(segment.code))
            names.append(f"{index + 1:0{digits}}_{'_'.join(name_part(part) for part in parts if part)}.bvh")
            clip = take.motion.cut(segment.start, segment.end)
            write_motion(clip, folder / names[-1], nth_of(progress, index, len(entries)))
        write_segment_csv(folder / "segments.csv", [_row(document, *entry) for entry in entries], names)


EXPORTS = {".csv": _export_csv, ".json": _export_json, "": export_clips}


def _segments(document: Document) -> Iterator[tuple[Take, TierHead, Segment]]:
    for take in document.takes.values():
        for head in document.heads_of(take.id):
            yield from ((take, head, segment) for segment in document.tiers[head.id].segments)


def _row(document: Document, take: Take, head: TierHead, segment: Segment) -> SegmentRow:
    fps = take.motion.fps
    return SegmentRow(
        take=take.name,
        tier=head.name,
        start_frame=segment.start,
        end_frame=segment.end,
        start_s=round(segment.start / fps, 4),
        end_s=round(segment.end / fps, 4),
        code=document.codes.name_of(segment.shown_code),
        status=segment.status.value,
        confidence=round(segment.confidence, 3),
        note=segment.note,
    )
