"""A document's segments as a table, and as one motion file each."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.annotations.segment_table import SegmentRow, write_segment_csv, write_segment_json
from buyofu_studio.formats.motions.motion_files import write_motion
from buyofu_studio.formats.output import check_target, name_part, whole_files, whole_folder
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Segment, Status
from buyofu_studio.progress import Progress, nth_of, silent
from buyofu_studio.project.document import Document, Take, TierHead


def segment_rows(document: Document) -> list[SegmentRow]:
    return [_row(document, *entry) for entry in _segments(document)]


def export_csv(document: Document, target: Path, progress: Progress) -> None:
    write_segment_csv(target, segment_rows(document))


def export_json(document: Document, target: Path, progress: Progress) -> None:
    takes = [
        {
            "name": take.name,
            "frames": len(take.motion),
            "fps": take.motion.fps,
            "catalogue": dict(take.catalogue),
            "is_derived": take.is_derived,
            "tiers": [
                {
                    "name": head.name,
                    "part": head.part,
                    "kind": head.kind.value,
                    "proposed_with": json.loads(head.origin or "null"),
                }
                for head in document.heads_of(take.id)
            ],
        }
        for take in document.takes.values()
    ]
    write_segment_json(target, segment_rows(document), document.codes.values(), takes)


def export_clips(document: Document, target: Path, progress: Progress) -> None:
    entries = [
        entry for entry in _segments(document) if entry[2].status != Status.REJECTED and not entry[1].is_text
    ]
    if not entries:
        raise BuyofuError(tr("There are no segments to export."))
    digits = max(3, len(str(len(entries))))
    names = []
    with whole_folder(target) as folder:
        for index, (take, _, segment) in enumerate(entries):
            # The number keeps names apart and in order, whatever the takes and codes are called.
            parts = (take.stem, document.codes.name_of(segment.code))
            suffix = ".csv" if take.motion.rotations is None else ".bvh"  # markers have only positions
            names.append(
                f"{index + 1:0{digits}}_{'_'.join(name_part(part) for part in parts if part)}{suffix}"
            )
            clip = take.motion.cut(segment.start, segment.end)
            write_motion(clip, folder / names[-1], nth_of(progress, index, len(entries)))
        write_segment_csv(folder / "segments.csv", [_row(document, *entry) for entry in entries], names)


def export_with_table(document: Document, take: int, target: Path, progress: Progress = silent) -> None:
    """One take's motion, and its segment table beside it: both or neither."""
    alone = replace(document, takes={take: replace(document.takes[take], name=target.name)})
    check_target(target)
    with whole_files(table_beside(target)) as (table,):
        write_segment_csv(table, segment_rows(alone))
        write_motion(document.takes[take].motion, target, progress)


def table_beside(target: Path) -> Path:
    """Where the segments of the motion file `target` go: "dance.segments.csv" for "dance.bvh.gz"."""
    plain = Path(target.stem if target.suffix.lower() == ".gz" else target.name)
    return target.parent / f"{plain.stem}.segments.csv"


def _segments(document: Document) -> Iterator[tuple[Take, TierHead, Segment]]:
    for take in document.takes.values():
        for head in document.heads_of(take.id):
            yield from ((take, head, segment) for segment in document.tiers[head.id].segments)


def _row(document: Document, take: Take, head: TierHead, segment: Segment) -> SegmentRow:
    fps, code = take.motion.fps, document.codes.get(segment.shown_code or 0)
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
        tier_kind=head.kind.value,
        decided_by=segment.signature.by,
        decided_at=segment.signature.at,
        code_reading=code.reading if code else "",
        code_group=code.group if code else "",
        catalogue=take.catalogue,
    )
