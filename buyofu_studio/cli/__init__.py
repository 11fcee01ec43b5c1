"""`buyofu`: every job of the studio, without a display."""

import io
import sys
from pathlib import Path
from pkgutil import resolve_name

import typer

from buyofu_studio.cli.terminal import report
from buyofu_studio.errors import BuyofuError, FileError

_INTERRUPTED = 130
# Where each command lives and what it does. Only the one that is run is imported, since that takes seconds.
_COMMANDS = {
    "info": ("motions:info", "Show a motion's frames, rate, joints, body map and warnings."),
    "convert": (
        "motions:convert",
        "Write a motion in the format of OUT's suffix: .bvh, or .csv for world positions.",
    ),
    "segment": ("segments:segment", "Cut motions into segments, and give repeats one code."),
    "export": ("exports:export", "Write a project's segments, motions, score or video."),
    "doctor": ("doctor:doctor", "Check versions, the display, OpenGL, fonts, media and the cache."),
    "annotate": (
        "annotations:annotate",
        "Make a project of a motion and its labels from ELAN, Audacity or a spreadsheet.",
    ),
    "codebook": ("annotations:codebook", "Write a project's codes as a table."),
    "find": ("finding:find", "Find where else a stretch of motion is danced, at any tempo and facing."),
    "index": (
        "library:index",
        "Make a library of motions and projects. Run again, it reads only what has changed.",
    ),
    "search": ("library:search", "Rank a library's takes by how like each query they are."),
    "blend": ("blending:blend", "Blend two performances of one dance, on A's skeleton and at A's rate."),
    "compose": ("composing:compose", "Make a new dance by putting a project's codes in order."),
    "gesture": ("gestures:app", "Learn hand shapes, and generate gestures that were never recorded."),
}


def main() -> None:
    # A Japanese joint name must not stop a command whose terminal cannot show it.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        _app_for(next((word for word in sys.argv[1:] if word in _COMMANDS), None))(prog_name="buyofu")
    except BuyofuError as error:
        report(error)
        sys.exit(1)
    except OSError as error:
        report(FileError.from_os_error(Path(error.filename or "buyofu"), error))
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


def _app_for(chosen: str | None) -> typer.Typer:
    app = typer.Typer(
        help="Cut motion captures of dance into named basic motions (Buyo-fu).",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    for name, (home, summary) in _COMMANDS.items():
        command = resolve_name(f"{__name__}.{home}") if name == chosen else lambda: None
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, help=summary)
        else:
            app.command(name, help=summary)(command)
    return app
