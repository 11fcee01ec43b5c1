"""What the commands show: errors, warnings and the progress bar."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress, silent


def report(error: BuyofuError) -> None:
    print(tr("Error: {message}", message=error), file=sys.stderr)


def report_about(path: Path, error: BuyofuError) -> None:
    report(error if isinstance(error, FileError) else FileError(path, str(error)))


def warn(subject: object, message: str) -> None:
    print(tr("Warning: {subject}: {message}", subject=subject, message=message), file=sys.stderr)


@contextmanager
def as_bad_usage() -> Iterator[None]:
    """For checks of the options alone, whose faults are no input's."""
    try:
        yield
    except BuyofuError as error:
        raise typer.BadParameter(str(error)) from error


@contextmanager
def progress_bar(title: str) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield silent
        return
    import rich.console  # slow to load, and of no use to a script
    import rich.progress

    with rich.progress.Progress(console=rich.console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task(title, total=1)
        yield lambda share: bar.update(task, completed=share)
