"""The command that writes a project for other programs and for people."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from buyofu_studio.cli.terminal import progress_bar, warn
from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations.eaf.curve_warning import curve_warning
from buyofu_studio.formats.motions.motion_files import format_suffix
from buyofu_studio.formats.output import check_target
from buyofu_studio.i18n import tr
from buyofu_studio.progress import within
from buyofu_studio.project.commands.takes import remove_take
from buyofu_studio.project.document import Document
from buyofu_studio.project.exchange import exports
from buyofu_studio.project.project import read_document

_DRAWINGS = (".pdf", ".svg", ".png", ".mp4")


def export(
    project: Path,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", help=".csv .json .eaf .bvh .glb .npz .pdf .svg .png .mp4, or a folder of BVH."
        ),
    ],
    take: Annotated[str | None, typer.Option(metavar="NAME", help="Only this take.")] = None,
    frame: Annotated[int, typer.Option(min=0, help="The frame that a .png shows.")] = 0,
) -> None:
    check_target(output, [project])
    with progress_bar(tr("Exporting")) as progress:
        document = _only(take, read_document(project, within(progress, 0, 0.1)), project)
        if format_suffix(output) in _DRAWINGS and not output.is_dir():
            from buyofu_studio.drawing.exports import export_drawing

            exports.export_each_take(
                partial(export_drawing, project=project, frame=frame, warn=partial(warn, project)),
                document,
                output,
                within(progress, 0.1, 1),
            )
        else:
            exports.export(document, output, within(progress, 0.1, 1))
    stems = [each.stem for each in document.takes.values()]
    if warning := curve_warning(output, stems if len(stems) > 1 else ()):
        warn(output, warning)


def _only(name: str | None, document: Document, project: Path) -> Document:
    others = [take for take in document.takes.values() if name not in (None, take.name, take.stem)]
    if name is not None and len(others) == len(document.takes):
        names = ", ".join(take.name for take in others)
        raise FileError(
            project, tr("there is no take named “{name}”; it has {names}", name=name, names=names)
        )
    for take in others:
        document = document.after(remove_take(document, take.id))
    return document
