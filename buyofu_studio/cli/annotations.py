"""Commands that bring annotations in, and take a codebook out."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from buyofu_studio.cli.reading import (
    read_and_warn,
    with_read_options,
)
from buyofu_studio.cli.terminal import progress_bar, warn
from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.formats.annotations.label_columns import LabelColumns, TimeUnit, UnclearColumnsError
from buyofu_studio.formats.motions.options import AS_WRITTEN, ReadOptions
from buyofu_studio.formats.output import check_suffix, check_target
from buyofu_studio.i18n import tr
from buyofu_studio.notation.codes import caseless
from buyofu_studio.progress import nth_of, within
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.document import Document, Recording
from buyofu_studio.project.exchange.annotation_import import (
    add_annotations,
    add_codebook,
    export_codebook,
    read_annotations,
    read_codebook,
)
from buyofu_studio.project.project import read_document
from buyofu_studio.project.storage.store import PROJECT_SUFFIX, Store

_COLUMNS = "Columns of a table, by title or by number from 1"


def _column(meaning: str) -> object:
    return typer.Option(metavar="COLUMN", help=meaning, rich_help_panel=_COLUMNS)


@with_read_options
def annotate(
    file: Annotated[Path, typer.Argument(metavar="MOTION")],
    labels: Annotated[list[Path], typer.Argument(metavar="LABELS...")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The new project, a .buyofu file.")],
    codes: Annotated[
        Path | None, typer.Option("--codebook", metavar="TABLE", help="Names, colours and notes of codes.")
    ] = None,
    text: Annotated[
        list[str] | None,
        typer.Option(metavar="TIER", help="This tier holds words, not steps. May be repeated."),
    ] = None,
    start: Annotated[str | None, _column("When each label starts.")] = None,
    end: Annotated[str | None, _column("When it ends.")] = None,
    duration: Annotated[str | None, _column("How long it lasts, in place of --end.")] = None,
    label: Annotated[list[str] | None, _column("Its text. Repeat it for a tier from each column.")] = None,
    tier: Annotated[str | None, _column("The name of its tier.")] = None,
    note: Annotated[str | None, _column("Its note.")] = None,
    time_unit: Annotated[
        TimeUnit | None, typer.Option(help="What the times count.", rich_help_panel=_COLUMNS)
    ] = None,
    timecode_fps: Annotated[
        float | None,
        typer.Option(
            min=1, max=1000, help="The video's rate, for times like 00:01:23:12.", rich_help_panel=_COLUMNS
        ),
    ] = None,
    options: ReadOptions = AS_WRITTEN,
) -> None:
    if end is not None and duration is not None:
        raise typer.BadParameter(tr("Give either --end or --duration."))
    columns = LabelColumns(
        start=start,
        end=end,
        duration=duration,
        labels=tuple(label or ()),
        tier=tier,
        note=note,
        unit=time_unit,
        timecode_fps=timecode_fps,
    )
    check_target(output, [file, *labels, *filter(None, [codes])])
    check_suffix(output, PROJECT_SUFFIX)
    document = Document()
    if codes:
        document = document.after(add_codebook(document, read_codebook(codes, partial(warn, codes))))
    with progress_bar(tr("Reading")) as progress:
        motion = read_and_warn(file, options, within(progress, 0, 0.5))
        addition = add_take(document, file.name, Recording(motion))
        document, take = document.after(addition), addition.takes.added[0]
        for index, path in enumerate(labels):
            reading = nth_of(within(progress, 0.5, 0.7), index, len(labels))
            try:
                imported = read_annotations(
                    path, motion, reading, take_name=take.name, text_tiers=text or (), columns=columns
                )
            except UnclearColumnsError as error:
                cause = tr("{cause} with --start, --end and --label", cause=error.cause)
                raise FileError(path, cause, error.line) from error
            for message in imported.warnings:
                warn(path, message)
            document = document.after(add_annotations(document, take.id, imported))
        names = [head.name for head in document.heads.values()]
        for name in text or ():
            if caseless(name) not in map(caseless, names):
                raise BuyofuError(
                    tr("There is no tier “{name}”. The tiers are {names}.", name=name, names=", ".join(names))
                )
        Store.create(output, document, within(progress, 0.7, 1)).close()


def codebook(
    project: Path,
    output: Annotated[Path, typer.Option("--output", "-o", help="A .csv of name, colour and note.")],
) -> None:
    check_target(output, [project])
    check_suffix(output, ".csv", may_be_gzipped=True)
    export_codebook(read_document(project), output)
