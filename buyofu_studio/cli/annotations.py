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
from buyofu_studio.errors import BuyofuError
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
    options: ReadOptions = AS_WRITTEN,
) -> None:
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
            imported = read_annotations(path, motion, reading, take_name=take.name, text_tiers=text or ())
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
