"""The command that proposes segments."""

from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from buyofu_studio.archive.batch import Batch
from buyofu_studio.archive.workers import each_file
from buyofu_studio.cli.reading import (
    Jobs,
    Scheduler,
    files_and_folders,
    take_names,
    with_read_options,
)
from buyofu_studio.cli.terminal import as_bad_usage, progress_bar, report, report_about, warn
from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.formats.motions.options import AS_WRITTEN, ReadOptions
from buyofu_studio.formats.output import check_target
from buyofu_studio.i18n import tr
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.notation.pulse import FASTEST_BPM, SLOWEST_BPM, Pulse
from buyofu_studio.project.project import read_document
from buyofu_studio.segmentation.engine import check_settings
from buyofu_studio.segmentation.methods import METHODS
from buyofu_studio.segmentation.settings import (
    COARSEST_SCALE,
    FINEST_SCALE,
    LEVELS,
    MOST_VARIETY,
    Settings,
    SomSettings,
)

Level = StrEnum("Level", list(LEVELS))  # type: ignore[misc]
MethodName = StrEnum("MethodName", list(METHODS))  # type: ignore[misc]
PartName = StrEnum("PartName", list(PARTS))  # type: ignore[misc]
_SOM = "The time-ordered SOM"
_PAPER = SomSettings()


@with_read_options
def segment(
    files: Annotated[list[Path], typer.Argument(metavar="FILE|FOLDER...")],
    output: Annotated[Path, typer.Option("--output", "-o", help=".csv, .json, .buyofu, or a folder of BVH.")],
    level: Annotated[Level, typer.Option(help="Dance steps, or longer phrases.")] = Level("step"),  # noqa: B008
    method: MethodName = MethodName("auto"),  # noqa: B008
    scale: Annotated[
        float | None,
        typer.Option(
            min=FINEST_SCALE, max=COARSEST_SCALE, help="Rough seconds per segment; else auto finds it."
        ),
    ] = None,
    count: Annotated[
        int | None, typer.Option(min=1, help="How many segments; else found from the data.")
    ] = None,
    shortest: Annotated[
        float | None, typer.Option(min=0, help="Merge away segments under these seconds.")
    ] = None,
    shared_codes: Annotated[
        bool, typer.Option("--shared-codes", help="Give a movement one code in all the files.")
    ] = False,
    variety: Annotated[
        int, typer.Option(min=-MOST_VARIETY, max=MOST_VARIETY, help="Fewer codes below 0, and more above.")
    ] = 0,
    turns: Annotated[bool, typer.Option("--turns", help="auto: add a tier with the cycle's turns.")] = False,
    codebook: Annotated[
        Path | None,
        typer.Option(metavar="PROJECT", help="Use this project's reviewed codes, or with limbs its symbols."),
    ] = None,
    bpm: Annotated[
        float | None, typer.Option(min=SLOWEST_BPM, max=FASTEST_BPM, help="auto: cut on beats of this tempo.")
    ] = None,
    first_beat: Annotated[float, typer.Option(help="auto: seconds to a beat, with --bpm.")] = 0,
    part: Annotated[
        PartName, typer.Option(help="stops: whose speed.", show_choices=False, metavar="PART")
    ] = PartName(WHOLE_BODY),  # noqa: B008
    threshold: Annotated[float | None, typer.Option(min=0, help="limbs: clustering threshold.")] = None,
    as_published: Annotated[
        bool, typer.Option("--as-published", help="Run a paper's method without our additions.")
    ] = False,
    variance: Annotated[
        float,
        typer.Option(min=0, max=1, help="Share kept by the principal components.", rich_help_panel=_SOM),
    ] = _PAPER.variance,
    epochs: Annotated[int, typer.Option(min=0, rich_help_panel=_SOM)] = _PAPER.epochs,
    learning_rate: Annotated[
        float, typer.Option(min=0, max=1, help="α₀", rich_help_panel=_SOM)
    ] = _PAPER.learning_rate,
    neighbour_rate: Annotated[
        float, typer.Option(min=0, max=1, help="β", rich_help_panel=_SOM)
    ] = _PAPER.neighbour_rate,
    options: ReadOptions = AS_WRITTEN,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    som = SomSettings(
        variance=variance, epochs=epochs, learning_rate=learning_rate, neighbour_rate=neighbour_rate
    )
    settings = Settings(
        method=method.value,
        scale=scale or (None if level == "step" else LEVELS[level]),
        count=count,
        shortest=shortest,
        pulse=Pulse(bpm, first_beat) if bpm else None,
        part=part.value,
        threshold=threshold,
        variety=variety,
        turns=turns,
        as_published=as_published,
        som=som,
    )
    with as_bad_usage():
        check_settings(settings)
        if as_published and settings.method == "auto":
            raise BuyofuError(tr("No paper describes auto. With --as-published, choose som, limbs or stops."))
        if turns and (settings.method != "auto" or codebook):
            raise BuyofuError(tr("--turns goes with the method auto, and not with --codebook."))
    files, unlisted = files_and_folders(files, output)
    for failure in unlisted:
        report(failure)
    check_target(output, files)
    teacher = read_document(codebook) if codebook else None
    batch, names = Batch(output, settings, shared_codes=shared_codes, teacher=teacher), take_names(files)
    work, failures = batch.work(options), 0
    jobs = 1 if len(names) == 1 else jobs
    with (
        progress_bar(tr("Segmenting")) as progress,
        closing(each_file(work, list(names), jobs=jobs, scheduler=scheduler, progress=progress)) as outcomes,
    ):
        for path, outcome in outcomes:
            try:
                if isinstance(outcome, FileError):
                    raise outcome
                for message in outcome.warnings:
                    warn(path, message)
                batch.add(names[path], outcome)
            except BuyofuError as error:
                report_about(path, error)
                failures += 1
    if failures < len(names):
        with progress_bar(tr("Writing")) as progress:
            batch.write(progress)
    raise typer.Exit(1 if failures or unlisted else 0)
