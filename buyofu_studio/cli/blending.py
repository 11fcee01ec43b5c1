"""The command that blends two performances of one dance."""

import unicodedata
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from buyofu_studio.cli.reading import (
    read_and_warn,
    with_read_options,
)
from buyofu_studio.cli.terminal import as_bad_usage, progress_bar, warn
from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.formats.motions.motion_files import write_motion
from buyofu_studio.formats.motions.options import AS_WRITTEN, ReadOptions
from buyofu_studio.formats.output import check_target
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.progress import Progress, within
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.decomposition import rotations_of
from buyofu_studio.synthesis.style.differences import differences
from buyofu_studio.synthesis.style.mix import BLEND_PARTS, Alignment, Mix
from buyofu_studio.synthesis.style.pairing import Pair, pair_up

First = TypeVar("First")
Second = TypeVar("Second")


@with_read_options
def blend(
    a: Path,
    b: Path,
    output: Annotated[Path, typer.Option("--output", "-o", help="A .bvh, or a .csv of world positions.")],
    ratio: Annotated[float, typer.Option(help="0 is A and 1 is B; from -0.5 to 1.5.")] = 0.5,
    timing: Annotated[float | None, typer.Option(help="The ratio of when the stops come.")] = None,
    pose: Annotated[float | None, typer.Option(help="The ratio of the poses at the stops.")] = None,
    style: Annotated[float | None, typer.Option(help="The ratio of the way between stops.")] = None,
    strength: Annotated[
        float, typer.Option(help="Of the style: 0 leaves the base motion, 2 doubles it.")
    ] = 1.0,
    part: Annotated[
        list[str] | None, typer.Option(metavar="PART=R", help=f"One part's ratio: {', '.join(BLEND_PARTS)}.")
    ] = None,
    stop: Annotated[
        list[str] | None, typer.Option(metavar="FRAME=R", help="The ratio at the stop at this frame of A.")
    ] = None,
    match: Annotated[
        list[str] | None,
        typer.Option(metavar="FRAME:FRAME", help="A stop in A and in B. These replace the stops found."),
    ] = None,
    frames_a: Annotated[
        str | None, typer.Option(metavar="START:END", help="Use only these frames of A.")
    ] = None,
    frames_b: Annotated[
        str | None, typer.Option(metavar="START:END", help="Use only these frames of B.")
    ] = None,
    list_stops: Annotated[
        bool, typer.Option("--list-stops", help="Print the stops, and how the dancers differ at each.")
    ] = False,
    options: ReadOptions = AS_WRITTEN,
) -> None:
    parts = dict(_split(text, "=", str, float, "left_arm=0.8") for text in part or ())
    stops = dict(_split(text, "=", int, float, "120=0.8") for text in stop or ())
    matches = [_split(text, ":", int, int, "120:135") for text in match or ()]
    with as_bad_usage():
        mix = Mix(ratio, timing, pose, style, strength, parts, stops)
    check_target(output, [a, b])
    with progress_bar(tr("Blending")) as progress:
        take_a = _read(a, frames_a, options, within(progress, 0, 0.1))
        take_b = _read(b, frames_b, options, within(progress, 0.1, 0.2))
        try:
            pair = pair_up(take_a, take_b, within(progress, 0.2, 0.6))
        except BuyofuError as error:
            raise BuyofuError(f"{a}, {b}: {error}") from error
        if pair.alignment.warning:
            warn(f"{a}, {b}", pair.alignment.warning)
        if matches:
            pair = pair.realigned(_matched(pair.alignment, matches), within(progress, 0.6, 0.7))
        _check_stops(pair.alignment, mix)
        write_motion(Blend(pair, mix).render(within(progress, 0.7, 0.85)), output, within(progress, 0.85, 1))
    if list_stops:
        _print_stops(pair)


def _split(
    text: str, sign: str, first: Callable[[str], First], second: Callable[[str], Second], example: str
) -> tuple[First, Second]:
    before, _, after = unicodedata.normalize("NFKC", text).partition(sign)
    try:
        return first(before.strip()), second(after)
    except ValueError:
        raise typer.BadParameter(
            tr('"{text}" should look like {example}', text=text, example=example)
        ) from None


def _read(path: Path, frames: str | None, options: ReadOptions, progress: Progress) -> Motion:
    motion = read_and_warn(path, options, progress)
    try:
        rotations_of(motion)
    except BuyofuError as error:
        raise FileError(path, str(error)) from None
    if frames is None:
        return motion
    start, end = _split(frames, ":", int, int, "0:300")
    if not 0 <= start < end <= len(motion):
        raise FileError(
            path, tr("{frames} is not a stretch of its {count} frames", frames=frames, count=len(motion))
        )
    return motion.cut(start, end)


def _matched(alignment: Alignment, matches: Sequence[tuple[int, int]]) -> Alignment:
    matched = alignment.with_stops(matches)
    for frame_a, frame_b in sorted(set(matches) - set(matched.stops)):
        raise BuyofuError(
            tr("The stop {a}:{b} is not inside both takes, or crosses another.", a=frame_a, b=frame_b)
        )
    return matched


def _check_stops(alignment: Alignment, mix: Mix) -> None:
    frames = [frame for frame, _ in alignment.stops]
    for frame in mix.stops:
        if frame not in frames:
            raise BuyofuError(
                tr("There is no stop at frame {frame} of A. --list-stops shows them.", frame=frame)
            )


def _print_stops(pair: Pair) -> None:
    found = differences(pair)
    print("frame_a", "frame_b", "late_s", *BLEND_PARTS, sep=",")
    for stop, late, angles in zip(pair.alignment.stops, found.timing, found.by_part_and_stop.T, strict=True):
        print(*stop, f"{late:.2f}", *(f"{angle:.1f}" for angle in angles), sep=",")
