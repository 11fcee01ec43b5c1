"""Commands about one motion file."""

import json
from pathlib import Path
from typing import Annotated

import typer

from buyofu_studio.cli.reading import (
    read_and_warn,
    with_read_options,
)
from buyofu_studio.cli.terminal import progress_bar
from buyofu_studio.formats.motions.motion_files import read_motion, write_motion
from buyofu_studio.formats.motions.options import AS_WRITTEN, ReadOptions
from buyofu_studio.formats.output import check_target
from buyofu_studio.i18n import tr
from buyofu_studio.motion.summary import summary_lines, summary_of
from buyofu_studio.progress import within


@with_read_options
def info(
    file: Path,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, for other programs.")] = False,
    options: ReadOptions = AS_WRITTEN,
) -> None:
    with progress_bar(tr("Reading")) as progress:
        motion = read_motion(file, options, progress)
    if as_json:
        print(json.dumps({"file": file.name} | summary_of(motion), indent=1))
    else:
        print(file.name, *summary_lines(motion), sep="\n")


@with_read_options
def convert(
    source: Annotated[Path, typer.Argument(metavar="IN")],
    target: Annotated[Path, typer.Argument(metavar="OUT")],
    options: ReadOptions = AS_WRITTEN,
) -> None:
    check_target(target, [source])
    with progress_bar(tr("Converting")) as progress:
        motion = read_and_warn(source, options, within(progress, 0, 0.1))
        write_motion(motion, target, within(progress, 0.1, 1))
