"""What the commands that read motions share: their options, and finding and naming the files."""

import inspect
import os
from collections import Counter
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from buyofu_studio.archive.folders import files_in
from buyofu_studio.cli.terminal import as_bad_usage, warn
from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.formats.motions.options import Positions, ReadOptions
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.corrections import check_corrections
from buyofu_studio.progress import Progress

_READING = "Reading"
Fps = Annotated[
    float | None, typer.Option(help="Frames a second, in place of the file's.", rich_help_panel=_READING)
]
PositionChannels = Annotated[
    Positions,
    typer.Option(help="What a BVH's position channels do to its offsets.", rich_help_panel=_READING),
]
Dancer = Annotated[
    int | None,
    typer.Option(min=1, help="Which of a file's dancers to keep, counted from 1.", rich_help_panel=_READING),
]
Animation = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="Which animation of an FBX or glTF file, by name or number.",
        rich_help_panel=_READING,
    ),
]
SkeletonFile = Annotated[
    Path | None, typer.Option(metavar="ASF", help="The skeleton of an AMC file.", rich_help_panel=_READING)
]
Up = Annotated[
    str | None,
    typer.Option(
        metavar="AXIS", help="The file's up axis: +X, +Y, +Z, -X, -Y or -Z.", rich_help_panel=_READING
    ),
]
ScaleUnits = Annotated[
    float, typer.Option(help="Multiply every length, as by 0.1 from mm to cm.", rich_help_panel=_READING)
]
_ARCHIVES = "Archives"
Jobs = Annotated[
    int | None,
    typer.Option(min=1, help="Files to work on at once; else one for each core.", rich_help_panel=_ARCHIVES),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Work on this Dask cluster.", rich_help_panel=_ARCHIVES)
]


def with_read_options(command: Callable[..., None]) -> Callable[..., None]:
    """Offers the options of `_read_options` in place of the command's parameter `options`."""
    shared = inspect.signature(_read_options).parameters
    own = [each for each in inspect.signature(command).parameters.values() if each.name != "options"]

    @wraps(command)
    def run(**given: object) -> None:
        reading: dict[str, Any] = {name: given.pop(name) for name in shared}
        command(options=_read_options(**reading), **given)

    parameters = [*own, *shared.values()]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run


def _read_options(
    fps: Fps = None,
    positions: PositionChannels = Positions.AUTO,
    dancer: Dancer = None,
    animation: Animation = None,
    skeleton: SkeletonFile = None,
    up: Up = None,
    scale_units: ScaleUnits = 1.0,
) -> ReadOptions:
    index, axis = None if dancer is None else dancer - 1, up and up.upper().rjust(2, "+")
    with as_bad_usage():
        check_corrections(fps, scale_units, axis)
    return ReadOptions(
        fps=fps,
        positions=positions,
        dancer=index,
        animation=animation,
        skeleton=skeleton and skeleton.absolute(),  # a cluster's workers are in another folder
        up=axis,
        scale=scale_units,
    )


def read_and_warn(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    motion = read_motion(path, options, progress)
    for message in motion.warnings:
        warn(path, message)
    return motion


def files_and_folders(paths: Sequence[Path], output: Path) -> tuple[list[Path], list[FileError]]:
    """The files named and the motions in the folders named, and what went wrong in looking for them."""
    files: list[Path] = []
    failures: list[FileError] = []
    for path in paths:
        if not os.path.isdir(path):  # noqa: PTH112  (this one never raises)
            files.append(path)
            continue
        # Clips that an earlier run wrote into the archive are not more takes.
        skipped = output.resolve() if output.resolve() != path.resolve() else None
        found = [file for file in files_in(path, failures.append) if file.parent.resolve() != skipped]
        files += found
        if not found:
            failures.append(FileError(path, tr("there is no motion in this folder")))
    return files, failures


def take_names(paths: Sequence[Path]) -> dict[Path, str]:
    """Each file's name, with its folder only where two files share one. A file given twice counts once."""
    distinct = list(dict.fromkeys(paths))
    uses = Counter(path.name for path in distinct)
    return {path: path.name if uses[path.name] == 1 else str(path) for path in distinct}
