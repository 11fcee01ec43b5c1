"""The command that writes a project for other programs and for people."""

from pathlib import Path
from typing import Annotated

import typer

from buyofu_studio.cli.frame_range import frame_range
from buyofu_studio.cli.handouts import KINDS, Handout, Kind
from buyofu_studio.cli.terminal import progress_bar, warn
from buyofu_studio.drawing.choices import Extent, Paper, View
from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations.eaf.curve_warning import curve_warning
from buyofu_studio.formats.motions.motion_files import format_suffix
from buyofu_studio.formats.output import check_target
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress, within
from buyofu_studio.project.commands.takes import remove_take
from buyofu_studio.project.document import Document
from buyofu_studio.project.exchange import exports
from buyofu_studio.project.project import read_document

_SLOWEST, _FASTEST = 0.1, 2.0


def export(
    project: Path,
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            help=".csv .json .eaf .bvh .glb .npz .html .pdf .svg .png .mp4, or a folder of BVH.",
        ),
    ],
    take: Annotated[str | None, typer.Option(metavar="NAME", help="Only this take.")] = None,
    frame: Annotated[int, typer.Option(min=0, help="The frame that a .png shows.")] = 0,
    tier: Annotated[
        str | None, typer.Option(metavar="NAME", help="The steps of a lesson, sheet or video.")
    ] = None,
    extent: Annotated[
        Extent | None,
        typer.Option("--range", help="One turn of the cycle, one example of each code, or the whole take."),
    ] = None,
    frames: Annotated[
        str | None, typer.Option(metavar="A:B", help="From frame A up to, not including, B.")
    ] = None,
    view: Annotated[View | None, typer.Option(help="Where the dancer is seen from.")] = None,
    mirrored: Annotated[bool, typer.Option("--mirrored", help="As in a mirror.")] = False,
    paper: Annotated[Paper | None, typer.Option(case_sensitive=False, help="A4 unless told.")] = None,
    speed: Annotated[
        float | None, typer.Option(help=f"Of a video, from {_SLOWEST:g} to {_FASTEST:g}.")
    ] = None,
    music: Annotated[
        bool | None, typer.Option("--music/--no-music", help="Unless told, a video has it and a lesson not.")
    ] = None,
    blend: Annotated[
        bool | None,
        typer.Option(
            "--blend/--no-blend", help="A lesson's slider. Unless told, if the project has a blend."
        ),
    ] = None,
    notes: Annotated[
        bool | None, typer.Option("--notes/--no-notes", help="The expert's notes, in a lesson or a sheet.")
    ] = None,
) -> None:
    kind = None if output.is_dir() else KINDS.get(format_suffix(output))
    given = {"--tier": tier, "--range": extent, "--frames": frames, "--view": view, "--paper": paper}
    given_too = {"--mirrored": mirrored or None, "--speed": speed, "--music": music, "--blend": blend}
    _check_options({**given, **given_too, "--notes": notes}, kind)
    if frames is not None and extent:
        raise typer.BadParameter(tr("give --range or --frames, not both"))
    if speed is not None and not _SLOWEST <= speed <= _FASTEST:
        cause = tr("it lies between {least:g} and {most:g}", least=_SLOWEST, most=_FASTEST)
        raise typer.BadParameter(cause, param_hint="--speed")
    shown = extent if frames is None else frame_range(frames)
    check_target(output, [project])
    with progress_bar(tr("Exporting")) as progress:
        whole = read_document(project, within(progress, 0, 0.1))
        document = _only(take, whole, project)
        if kind:
            handout = Handout(
                project, whole, tier, frame, shown, view, mirrored, paper, speed, music, blend, notes
            )

            def write(_: Document, take_id: int, target: Path, progress: Progress) -> None:
                for warning in kind.write(handout, take_id, target, progress):
                    warn(project, warning)

            exports.export_each_take(write, document, output, within(progress, 0.1, 1))
        else:
            exports.export(document, output, within(progress, 0.1, 1))
    stems = [each.stem for each in document.takes.values()]
    if warning := curve_warning(output, stems if len(stems) > 1 else ()):
        warn(output, warning)


def _check_options(values: dict[str, object], kind: Kind | None) -> None:
    """An option that this format would ignore is a misunderstanding, and better said than swallowed."""
    for option, value in values.items():
        if value is not None and not (kind and option in kind.options):
            suffixes = " ".join(suffix for suffix, other in KINDS.items() if option in other.options)
            raise typer.BadParameter(tr("it is only for {suffixes}", suffixes=suffixes), param_hint=option)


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
