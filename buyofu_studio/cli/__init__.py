"""`buyofu`: every job of the studio, without a display."""

import io
import sys

import typer

from buyofu_studio.cli import (
    annotations,
    blending,
    composing,
    doctor,
    exports,
    finding,
    gestures,
    library,
    motions,
    segments,
)
from buyofu_studio.cli.terminal import report
from buyofu_studio.errors import BuyofuError

app = typer.Typer(
    help="Cut motion captures of dance into named basic motions (Buyo-fu).",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (
    motions.info,
    motions.convert,
    segments.segment,
    exports.export,
    doctor.doctor,
    annotations.annotate,
    annotations.codebook,
    finding.find,
    library.index,
    library.search,
    blending.blend,
    composing.compose,
):
    app.command()(command)
app.add_typer(gestures.app, name="gesture")


def main() -> None:
    # A Japanese joint name must not stop a command whose terminal cannot show it.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="buyofu")
    except BuyofuError as error:
        report(error)
        sys.exit(1)
