"""Commands that index an archive and search it."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from buyofu_studio.archive.library import indexing
from buyofu_studio.archive.library.records import LIBRARY_SUFFIX, Hit
from buyofu_studio.archive.library.searching import Searcher
from buyofu_studio.cli.reading import (
    Jobs,
    Scheduler,
    read_and_warn,
    take_names,
    with_read_options,
)
from buyofu_studio.cli.terminal import progress_bar, report, report_about, warn
from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.formats.motions.options import AS_WRITTEN, ReadOptions
from buyofu_studio.formats.output import check_suffix, check_target
from buyofu_studio.formats.tables.spreadsheet import as_text, write_csv
from buyofu_studio.i18n import tr
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.notation.catalogue import FIELDS
from buyofu_studio.progress import nth_of, within
from buyofu_studio.retrieval.keys.methods import SEARCH_METHODS

MethodName = StrEnum("MethodName", list(SEARCH_METHODS))  # type: ignore[misc]
PartName = StrEnum("PartName", list(PARTS))  # type: ignore[misc]
_MOST_RANKS = 10**9
_HEADER = (
    "query",
    "rank",
    "take",
    "score",
    "start_frame",
    "end_frame",
    "start_s",
    "end_s",
    "file",
    *(f"take_{key}" for key in FIELDS),
)


def index(
    output: Annotated[Path, typer.Option("--output", "-o", help="The .buyofulib to make or update.")],
    sources: Annotated[list[Path] | None, typer.Argument(metavar="[FILE|FOLDER]...")] = None,
    relink: Annotated[
        tuple[Path, Path] | None, typer.Option(metavar="OLD NEW", help="A folder that has moved.")
    ] = None,
    forget: Annotated[Path | None, typer.Option(metavar="FOLDER", help="Take this folder out.")] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    if output.suffix.lower() != LIBRARY_SUFFIX:
        raise FileError(output, tr("a library's name ends in {suffix}", suffix=LIBRARY_SUFFIX))
    if relink:
        indexing.relink(output, *relink)
    if forget:
        indexing.forget(output, forget)
    with progress_bar(tr("Indexing")) as progress:
        contents = indexing.index(output, sources or [], jobs=jobs, scheduler=scheduler, progress=progress)
    for folder, is_there in contents.folders:
        if not is_there:
            warn(folder, tr("The folder is missing, and its entries were kept. Use --relink or --forget."))
    for path, cause in contents.failures:
        report(FileError(path, cause))
    print(tr("{library} holds {count} motion(s).", library=output, count=contents.motions))
    raise typer.Exit(1 if contents.failures else 0)


@with_read_options
def search(
    library: Annotated[Path, typer.Argument(metavar="LIB")],
    queries: Annotated[list[Path], typer.Argument(metavar="QUERY...")],
    output: Annotated[Path, typer.Option("--output", "-o", help="A .csv of the ranks.")],
    method: MethodName = MethodName("auto"),  # noqa: B008
    top: Annotated[
        int, typer.Option(min=1, max=_MOST_RANKS, help="How many takes to give for each query.")
    ] = 10,
    part: Annotated[PartName, typer.Option(help="Compare only this part.")] = PartName(WHOLE_BODY),  # noqa: B008
    threshold: Annotated[float, typer.Option(min=0, max=1, help="Leave out lower scores.")] = 0,
    options: ReadOptions = AS_WRITTEN,
) -> None:
    if part != WHOLE_BODY and not SEARCH_METHODS[method].knows_parts:
        raise typer.BadParameter(tr("This method compares only the whole body."), param_hint="--part")
    check_target(output, [library, *queries])
    check_suffix(output, ".csv", may_be_gzipped=True)
    searcher, names = Searcher(library), take_names(queries)
    if searcher.outdated:
        warn(
            library, tr("{count} motion(s) are left out until it is indexed again.", count=searcher.outdated)
        )
    takes, rows, failures = take_names(searcher.files()), [], 0
    with progress_bar(tr("Searching")) as progress:
        for number, (path, name) in enumerate(names.items()):
            step = nth_of(progress, number, len(names))
            try:
                query = read_and_warn(path, options, within(step, 0, 0.5))
                hits = searcher.by_example(
                    [(query, 0, len(query))],
                    method=method.value,
                    part=part.value,
                    top=top,
                    once_each=True,
                    progress=within(step, 0.5, 1),
                )
            except BuyofuError as error:
                report_about(path, error)
                failures += 1
                continue
            rows += [
                (as_text(name), rank, as_text(hit.take or takes.get(hit.path, hit.name)), *_cells(hit))
                for rank, hit in enumerate(hits, 1)
                if hit.score >= threshold
            ]
    if failures < len(names):
        write_csv(output, _HEADER, rows)
    raise typer.Exit(1 if failures else 0)


def _cells(hit: Hit) -> tuple[object, ...]:
    seconds = (round(frame / hit.fps, 3) for frame in (hit.start, hit.end))
    catalogue = (as_text(hit.catalogue.get(key, "")) for key in FIELDS)
    return round(hit.score, 5), hit.start, hit.end, *seconds, hit.path, *catalogue
