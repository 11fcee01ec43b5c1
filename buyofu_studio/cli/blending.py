"""The command that blends two performances of one dance."""

import unicodedata
from collections.abc import Callable, Sequence
from itertools import chain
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
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.progress import Progress, within
from buyofu_studio.synthesis.style.averaging import average
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.decomposition import rotations_of
from buyofu_studio.synthesis.style.differences import differences
from buyofu_studio.synthesis.style.mix import BLEND_PARTS, Alignment, Method, Mix
from buyofu_studio.synthesis.style.origins import BORROWED
from buyofu_studio.synthesis.style.pairing import Pair, pair_up
from buyofu_studio.synthesis.style.remarks import remarks, spares_in_words

First = TypeVar("First")
Second = TypeVar("Second")
_USUAL = Method()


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
        list[str] | None,
        typer.Option(
            metavar="FRAME[:PART]=R", help="The ratio at the stop at this frame of A, or one part's there."
        ),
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
    as_published: Annotated[
        bool, typer.Option("--as-published", help="Match and blend as the paper does, without our additions.")
    ] = False,
    stops_from: Annotated[
        str, typer.Option(metavar="PART", help="Find the stops from one part, such as left_wrist.")
    ] = WHOLE_BODY,
    alpha: Annotated[
        float, typer.Option(help="α: how much matching favours keeping time, from 0 to below 1.")
    ] = _USUAL.alpha,
    beta: Annotated[float, typer.Option(help="β: how quickly that favour fades; 0 or less.")] = _USUAL.beta,
    end_to_end: Annotated[
        bool, typer.Option("--end-to-end", help="Stretch one take over the other, with no step set aside.")
    ] = False,
    average_with: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Use the average of B and this take as B. Repeatable."),
    ] = None,
    compare: Annotated[
        bool,
        typer.Option("--compare", help="Say, passage by passage, who is early and which part differs most."),
    ] = False,
    options: ReadOptions = AS_WRITTEN,
) -> None:
    parts = dict(_split(text, "=", str, float, "left_arm=0.8") for text in part or ())
    stops = [_split(text, "=", _frame_and_part, float, "120=0.8, 120:left_arm=0.8") for text in stop or ()]
    matches = [_split(text, ":", int, int, "120:135") for text in match or ()]
    with as_bad_usage():
        mix = Mix(ratio, timing, pose, style, strength, parts)
        for (frame, own_part), own_ratio in stops:
            mix = mix.with_ratio_at(frame, own_part, own_ratio)
        method = Method(as_published, stops_from, alpha, beta, by_steps=not (end_to_end or matches))
    check_target(output, [a, b, *(average_with or ())])
    with progress_bar(tr("Blending")) as progress:
        take_a = _read(a, frames_a, options, within(progress, 0, 0.1))
        take_b = _read(b, frames_b, options, within(progress, 0.1, 0.2))
        if average_with:
            others = [
                (str(path), _read(path, None, options, within(progress, 0.2, 0.2)), ())
                for path in average_with
            ]
            take_b = average([(str(b), take_b, ()), *others], within(progress, 0.2, 0.4))[0]
        try:
            pair = pair_up(take_a, take_b, method, within(progress, 0.4, 0.6))
        except BuyofuError as error:
            raise BuyofuError(f"{a}, {b}: {error}") from error
        if pair.alignment.warning:
            warn(f"{a}, {b}", pair.alignment.warning)
        if spares := spares_in_words(pair, ("A", "B")):
            warn(f"{a}, {b}", spares)
        if matches:
            pair = pair.realigned(_matched(pair.alignment, matches), within(progress, 0.6, 0.7))
        _check_stops(pair.alignment, mix)
        write_motion(Blend(pair, mix).render(within(progress, 0.7, 0.85)), output, within(progress, 0.85, 1))
    if list_stops:
        _print_stops(pair)
    for remark in remarks(pair) if compare else ():
        print(f"{remark.start}:{remark.end}", remark.in_words(("A", "B")))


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


def _frame_and_part(text: str) -> tuple[int, str | None]:
    frame, colon, part = text.partition(":")
    return int(frame), part.strip() if colon else None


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
    for frame in chain(mix.stops, *mix.part_stops.values()):
        if frame not in frames:
            raise BuyofuError(
                tr("There is no stop at frame {frame} of A. --list-stops shows them.", frame=frame)
            )


def _print_stops(pair: Pair) -> None:
    found = differences(pair)
    print("frame_a", "frame_b", "late_s", *BLEND_PARTS, sep=",")
    for stop, late, angles in zip(pair.stops, found.timing, found.by_part_and_stop.T, strict=True):
        frames = ("" if frame == BORROWED else frame for frame in stop)
        print(*frames, f"{late:.2f}", *(f"{angle:.1f}" for angle in angles), sep=",")
