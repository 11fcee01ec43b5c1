"""The command that finds the other occurrences of a stretch of motion."""

from collections.abc import Sequence
from enum import StrEnum
from functools import partial
from operator import itemgetter
from pathlib import Path
from typing import Annotated

import typer

from buyofu_studio.cli.frame_range import frame_range
from buyofu_studio.cli.reading import (
    read_and_warn,
    take_names,
    with_read_options,
)
from buyofu_studio.cli.terminal import progress_bar, report, report_about, warn
from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.formats.motions.options import AS_WRITTEN, ReadOptions
from buyofu_studio.formats.output import check_suffix, check_target
from buyofu_studio.formats.tables.rows import read_rows
from buyofu_studio.formats.tables.spreadsheet import as_text, write_csv
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.progress import Progress, nth_of, within
from buyofu_studio.retrieval.find import Match, check_stretch, find_similar
from buyofu_studio.similarity.traces import can_compare, trace_of

PartName = StrEnum("PartName", list(PARTS))  # type: ignore[misc]
_HEADER = (
    "example",
    "take",
    "start_frame",
    "end_frame",
    "distance",
    "likeness",
    "mirrored",
    "start_s",
    "end_s",
)


@with_read_options
def find(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...")],
    like: Annotated[Path, typer.Option(help="The take that the examples come from.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="A .csv of the matches.")],
    frames: Annotated[
        str | None, typer.Option(metavar="A:B", help="One example: from frame A up to, not including, B.")
    ] = None,
    examples: Annotated[
        Path | None, typer.Option(help="A table of examples, with start_frame and end_frame.")
    ] = None,
    top: Annotated[int, typer.Option(min=1, help="How many matches to give in each file.")] = 10,
    mirrored: Annotated[bool, typer.Option("--mirrored", help="Find the mirror image too.")] = False,
    part: Annotated[PartName, typer.Option(help="Compare only this part.")] = PartName(WHOLE_BODY),  # noqa: B008
    options: ReadOptions = AS_WRITTEN,
) -> None:
    if (frames is None) == (examples is None):
        raise typer.BadParameter(tr("give either --frames or --examples"))
    stretches = [] if frames is None else [frame_range(frames)]
    check_target(output, [*files, like, *filter(None, [examples])])
    check_suffix(output, ".csv", may_be_gzipped=True)
    names = take_names(files)
    rows, failures = [], 0
    with progress_bar(tr("Finding")) as progress:
        source = read_and_warn(like, options, within(progress, 0, 0.1))
        stretches = stretches if examples is None else _listed(examples, source)
        _check_source(like, source, stretches, part.value)
        for index, (path, name) in enumerate(names.items()):
            step = nth_of(within(progress, 0.1, 1), index, len(names))
            try:
                is_source = path.exists() and path.samefile(like)
                take = source if is_source else read_and_warn(path, options, within(step, 0, 0.5))
                found = _search(source, stretches, take, top, part.value, mirrored, within(step, 0.5, 1))
                rows += [(number, as_text(name), *_cells(match, take.fps)) for number, match in found]
            except OSError as error:
                report(FileError.from_os_error(path, error))
                failures += 1
            except BuyofuError as error:
                report_about(path, error)
                failures += 1
    if failures < len(names):
        write_csv(output, _HEADER, sorted(rows, key=itemgetter(0)))
    raise typer.Exit(1 if failures else 0)


def _listed(table: Path, source: Motion) -> list[tuple[int, int]]:
    stretches = []
    for row in read_rows(table, ("start_frame", "end_frame"), warn=partial(warn, table)):
        stretches.append((row.whole_number("start_frame"), row.whole_number("end_frame")))
        try:
            check_stretch(source, *stretches[-1])
        except BuyofuError as error:
            raise row.error(str(error)) from error
    if not stretches:
        raise FileError(table, tr("there are no examples under the header"))
    return stretches


def _check_source(path: Path, source: Motion, stretches: Sequence[tuple[int, int]], part: str) -> None:
    try:
        for start, end in stretches:
            check_stretch(source, start, end)
        trace_of(source, part)
    except BuyofuError as error:
        raise FileError(path, str(error)) from error


def _search(
    source: Motion,
    stretches: Sequence[tuple[int, int]],
    take: Motion,
    top: int,
    part: str,
    mirrored: bool,
    progress: Progress,
) -> list[tuple[int, Match]]:
    """The matches in one take, each with its example's number."""
    if not any(can_compare(source, take, part, side) for side in {False, mirrored}):
        raise BuyofuError(
            tr("this figure does not have the limbs of the example's, so they cannot be compared")
        )
    found = []
    for number, (start, end) in enumerate(stretches):
        step = nth_of(progress, number, len(stretches))
        [matches] = find_similar(source, start, end, [take], top, part=part, mirrored=mirrored, progress=step)
        found += [(number, match) for match in matches]
    return found


def _cells(match: Match, fps: float) -> tuple[object, ...]:
    measures = round(match.distance, 5), round(match.likeness, 3), "yes" if match.mirrored else "no"
    return match.start, match.end, *measures, round(match.start / fps, 3), round(match.end / fps, 3)
