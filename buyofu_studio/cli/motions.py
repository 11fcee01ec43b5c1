"""Commands about one motion file."""

import json
from pathlib import Path
from typing import Annotated

import typer

from buyofu_studio.cli.terminal import (
    Dancer,
    Fps,
    PositionChannels,
    ScaleUnits,
    SkeletonFile,
    Up,
    progress_bar,
    read_and_warn,
    read_options,
)
from buyofu_studio.formats.motion_files import read_motion, write_motion
from buyofu_studio.formats.options import Positions
from buyofu_studio.formats.output import check_target
from buyofu_studio.i18n import tr
from buyofu_studio.motion.summary import summary_lines, summary_of
from buyofu_studio.progress import within


def info(
    file: Path,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, for other programs.")] = False,
    fps: Fps = None,
    positions: PositionChannels = Positions.AUTO,
    dancer: Dancer = None,
    skeleton: SkeletonFile = None,
    up: Up = None,
    scale_units: ScaleUnits = 1.0,
) -> None:
    """Show a motion's frames, rate, joints, body map and warnings."""
    with progress_bar(tr("Reading")) as progress:
        motion = read_motion(file, read_options(fps, positions, dancer, skeleton, up, scale_units), progress)
    if as_json:
        print(json.dumps({"file": file.name} | summary_of(motion), indent=1))
    else:
        print(file.name, *summary_lines(motion), sep="\n")


def convert(
    source: Annotated[Path, typer.Argument(metavar="IN")],
    target: Annotated[Path, typer.Argument(metavar="OUT")],
    fps: Fps = None,
    positions: PositionChannels = Positions.AUTO,
    dancer: Dancer = None,
    skeleton: SkeletonFile = None,
    up: Up = None,
    scale_units: ScaleUnits = 1.0,
) -> None:
    """Write a motion in the format of OUT's suffix: .bvh, or .csv for world positions."""
    check_target(target, [source])
    with progress_bar(tr("Converting")) as progress:
        motion = read_and_warn(
            source, read_options(fps, positions, dancer, skeleton, up, scale_units), within(progress, 0, 0.1)
        )
        write_motion(motion, target, within(progress, 0.1, 1))
