"""The commands that learn hand shapes and generate gestures."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from buyofu_studio.cli.terminal import progress_bar, warn
from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.formats.motions.glove import read_glove, write_glove
from buyofu_studio.formats.motions.motion_files import format_suffix, write_motion
from buyofu_studio.formats.output import check_suffix, check_target
from buyofu_studio.i18n import tr
from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.channels import Channels
from buyofu_studio.motion.hands.conversions import hand_from
from buyofu_studio.progress import Progress, nth_of, within
from buyofu_studio.project.items.hand_shapes import saved_shapes
from buyofu_studio.project.making.gesture_recordings import on_common_channels, recordings_in
from buyofu_studio.project.project import read_document
from buyofu_studio.synthesis.gesture import generating, training
from buyofu_studio.synthesis.gesture.model_file import MODEL_SUFFIX, load_model, save_model
from buyofu_studio.synthesis.gesture.shapes import (
    BUILT_IN,
    FASTEST,
    SLOWEST,
    Shape,
    parse_sequence,
    shape_named,
)

app = typer.Typer(no_args_is_help=True)

Shapes = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME=A,B,C,D,E",
        help="Describe a shape from thumb to little finger, each straight, spread or bent. Repeatable.",
    ),
]
_FINGER_HELP = "Give columns to thumb, index, middle, ring, pinky or none, as in g05,g06=index. Repeatable."
_SEQUENCE_HELP = 'Shapes in order, such as "rock one:2 scissors"; :2 makes one last two seconds.'


@app.command()
def train(
    data: Annotated[
        list[Path], typer.Argument(help="Projects with labelled hand tiers, or glove tables (.csv).")
    ],
    output: Annotated[Path, typer.Option("--output", "-o", help="The model, .buyofuhmm.")],
    finger: Annotated[list[str] | None, typer.Option(metavar="COLUMNS=FINGER", help=_FINGER_HELP)] = None,
    label_column: Annotated[str | None, typer.Option(help='The column of labels, if not "label".')] = None,
    ignore: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMNS", help="Columns that are not sensors, as in trial,take."),
    ] = None,
    shape: Shapes = None,
    as_published: Annotated[
        bool,
        typer.Option("--as-published", help="Train, and later generate, without our additions to the paper."),
    ] = False,
) -> None:
    """Train a model on labelled hand movements."""
    check_target(output, data)
    check_suffix(output, MODEL_SUFFIX)
    fingers, described = _fingers(finger or ()), _shapes(shape or ())
    ignored = [name.strip() for listed in ignore or () for name in listed.split(",")]
    recordings: list[training.Labelled] = []
    saved: list[Shape] = []

    def read_table(path: Path, progress: Progress) -> training.Labelled:
        table = read_glove(path, fingers, label_column, progress)
        for message in table.warnings:
            warn(path, message)
        if missing := [name for name in (*fingers, *ignored) if name not in table.channels.names]:
            raise FileError(path, tr("the table has no channel {column}", column=missing[0]))
        if not table.labels:
            raise FileError(path, tr("no row has a label; name the column of labels with --label-column"))
        return _without(table.channels, ignored), table.labels

    with progress_bar(tr("Training")) as progress:
        for index, path in enumerate(paths := list(dict.fromkeys(data))):
            reading = nth_of(within(progress, 0, 0.3), index, len(paths))
            if format_suffix(path) in (".csv", ".tsv", ".txt"):
                recordings.append(read_table(path, reading))
                continue
            document = read_document(path, reading)
            if not (found := recordings_in(document)):
                raise FileError(path, tr("it has no hand tier with coded segments"))
            recordings += found
            saved += saved_shapes(document)
        shapes = _overruled(saved or BUILT_IN, described)
        model = training.train(
            on_common_channels(recordings), shapes, within(progress, 0.3, 1), as_published=as_published
        )
        save_model(model, output)
    for message in model.warnings:
        warn(output, message)
    for label in model.labels:
        print(f"{label.shape.name} ×{label.count}: {','.join(label.shape.fingers)}")


@app.command()
def generate(
    model: Path,
    sequence: Annotated[str, typer.Option(help=_SEQUENCE_HELP)],
    output: Annotated[Path, typer.Option("--output", "-o", help=".csv like the training table, or .bvh.")],
    speed: Annotated[
        float,
        typer.Option(min=SLOWEST, max=FASTEST, help="2 is twice as fast. A shape's own duration stands."),
    ] = 1.0,
    shape: Shapes = None,
    natural: Annotated[
        bool | None,
        typer.Option(
            help="Keep joints within limits and fingers apart. On, unless the model is as published."
        ),
    ] = None,
    side: Annotated[Literal["left", "right"], typer.Option(help="The hand of a .bvh.")] = "right",
) -> None:
    """Generate a sequence of shapes from a model."""
    check_target(output, [model])
    if format_suffix(output) not in (".csv", ".bvh"):
        raise FileError(output, tr("a gesture can be written as {suffixes}", suffixes=".csv, .bvh"))
    trained, steps = load_model(model), parse_sequence(sequence)
    shapes = _overruled(trained.shapes, _shapes(shape or ()))
    with progress_bar(tr("Generating")) as progress:
        gesture = generating.generate(
            trained, steps, shapes=shapes, speed=speed, natural=natural, progress=within(progress, 0, 0.7)
        )
        if format_suffix(output) == ".csv":
            write_glove(output, gesture.channels, gesture.labels)
        else:
            write_motion(hand_from(gesture.channels, side), output, within(progress, 0.7, 1))
    if gesture.crossings_before or gesture.crossings_after:
        before, after = gesture.crossings_before, gesture.crossings_after
        print(tr("Finger crossings: {before} as generated, {after} as written.", before=before, after=after))


def _fingers(options: Sequence[str]) -> dict[str, str | None]:
    fingers: dict[str, str | None] = {}
    for option in options:
        columns, _, finger = option.rpartition("=")
        if not columns or finger not in (*FINGERS, "none"):
            raise typer.BadParameter(f"{option}. {_FINGER_HELP}", param_hint="--finger")
        fingers |= dict.fromkeys(map(str.strip, columns.split(",")), None if finger == "none" else finger)
    return fingers


def _shapes(options: Sequence[str]) -> list[Shape]:
    parts = (option.rpartition("=") for option in options)
    try:
        return [Shape(name or states, tuple(states.replace(",", " ").split())) for name, _, states in parts]
    except BuyofuError as error:
        raise typer.BadParameter(str(error), param_hint="--shape") from error


def _overruled(shapes: Sequence[Shape], described: Sequence[Shape]) -> tuple[Shape, ...]:
    """One shape for each name. A shape that is described anew keeps its other names."""
    table: dict[str, Shape] = {}
    for shape in shapes:
        table.setdefault(shape.name, shape)
    for shape in described:
        old = shape_named(shape.name, list(table.values())) or shape
        table[old.name] = replace(old, fingers=shape.fingers)
    return tuple(table.values())


def _without(channels: Channels, ignored: Sequence[str]) -> Channels:
    kept = [column for column, name in enumerate(channels.names) if name not in ignored]
    if not kept:
        raise BuyofuError(tr("Every channel is ignored."))
    names, fingers = tuple(channels.names[n] for n in kept), tuple(channels.fingers[n] for n in kept)
    return replace(channels, names=names, fingers=fingers, values=channels.values[:, kept])
