"""The command that says what this computer lacks, and what to do about it."""

import json
import platform
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from buyofu_studio import user_folders
from buyofu_studio.child_process import child_command
from buyofu_studio.i18n import tr

_PACKAGES = ("buyofu-studio", "PySide6-Essentials", "PyOpenGL", "pyqtgraph", "numpy", "scipy", "numba")


@dataclass(frozen=True)
class Finding:
    subject: str
    fact: str
    remedy: str = ""  # empty where all is well


def doctor() -> None:
    for finding in (*_versions(), *_desktop(), *_folders()):
        print(f"{'!!' if finding.remedy else 'ok'}  {finding.subject}: {finding.fact}")
        if finding.remedy:
            print(f"      {finding.remedy}")


def _versions() -> Iterator[Finding]:
    yield Finding("Python", f"{platform.python_version()}, {platform.platform()}")
    for package in _PACKAGES:
        try:
            yield Finding(package, version(package))
        except PackageNotFoundError:
            yield Finding(package, tr("missing"), tr("Install the studio again."))


def _desktop() -> Iterator[Finding]:
    facts = ask_qt()
    if facts:
        yield Finding(tr("Display"), facts["platform"])
        advice = tr("The stage is painted flat. Update the graphics driver (Debian: libgl1-mesa-dri).")
        yield Finding(
            "OpenGL", facts["opengl_problem"] or facts["opengl"], advice if facts["opengl_problem"] else ""
        )
    else:
        advice = tr(
            "Commands work without one. On a Linux desktop, packaging/run.sh installs what the window needs."
        )
        yield Finding(tr("Display"), tr("no window can be opened"), advice)
        yield Finding("OpenGL", tr("not tried, since there is no display"))
    if facts := facts or ask_qt("-platform", "offscreen"):
        fonts, problem = facts["japanese_fonts"], facts["media_problem"]
        advice = tr("Install one (Debian: fonts-noto-cjk), or Japanese shows as boxes.")
        yield Finding(tr("Japanese fonts"), ", ".join(fonts) or tr("missing"), "" if fonts else advice)
        yield Finding(tr("Music and video"), tr("missing") if problem else tr("available"), problem)


def ask_qt(*arguments: str) -> dict[str, Any]:
    try:
        answer = subprocess.run(
            child_command("buyofu_studio.gui.shell.diagnosis", *arguments), capture_output=True, timeout=60
        )
        return dict(json.loads(answer.stdout.splitlines()[-1]))
    except (OSError, subprocess.TimeoutExpired, ValueError, IndexError):
        return {}


def _folders() -> Iterator[Finding]:
    from buyofu_studio.numerics.jit import cache_folder

    for subject, folder, advice in (
        (
            tr("The studio's folder"),
            user_folders.home(),
            tr("Set BUYOFU_HOME to a folder that you can write to."),
        ),
        (
            tr("Cache of compiled code"),
            cache_folder(),
            tr("Set NUMBA_CACHE_DIR to a folder that you can write to."),
        ),
    ):
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            yield Finding(subject, str(folder))
        except OSError as error:
            yield Finding(subject, f"{folder}: {error.strerror}", advice)
