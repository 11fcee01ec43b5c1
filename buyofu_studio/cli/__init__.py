"""`buyofu`: every job of the studio, without a display."""

import io
import sys
from pathlib import Path

import typer

from buyofu_studio.cli.command_table import COMMANDS
from buyofu_studio.cli.terminal import report
from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.garbage import seldom_collected

_INTERRUPTED = 130


@seldom_collected()
def main() -> None:
    # A Japanese joint name must not stop a command whose terminal cannot show it.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        _app_for(next((word for word in sys.argv[1:] if word in COMMANDS), None))(prog_name="buyofu")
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
    for name, (load, summary) in COMMANDS.items():
        command = load() if name == chosen else lambda: None
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, help=summary)
        else:
            app.command(name, help=summary)(command)
    return app
