"""Checks by `pip download` that each supported system gets wheels, so that nobody needs a compiler.

It fetches about 3 GB. Run it, in an environment with the extra `test`, after changing a dependency.
"""

import subprocess
import sys
import tempfile
import tomllib
from dataclasses import dataclass
from pathlib import Path

from packaging.requirements import Requirement

HERE = Path(__file__).parent
PYTHONS = ("3.11", "3.13")
REPORTED = ("av-", "numba-", "pyside6")


@dataclass(frozen=True)
class System:
    title: str
    platform: str
    machine: str
    tags: tuple[str, ...]


def glibc_up_to(minor: int, machine: str) -> tuple[str, ...]:
    return (f"manylinux2014_{machine}", *(f"manylinux_2_{each}_{machine}" for each in range(17, minor + 1)))


SYSTEMS = (
    System("Windows, x86-64", "win32", "AMD64", ("win_amd64",)),
    System("macOS 13, Intel", "darwin", "x86_64", ("macosx_13_0_x86_64",)),
    System("macOS 13, Apple silicon", "darwin", "arm64", ("macosx_13_0_arm64",)),
    System("macOS 15, Apple silicon", "darwin", "arm64", ("macosx_15_0_arm64",)),
    System("Linux with glibc 2.34, x86-64", "linux", "x86_64", glibc_up_to(34, "x86_64")),
)


def needed_on(system: System, python: str, lines: list[str]) -> list[str]:
    """pip would judge the markers by the system that it runs on."""
    facts = {"sys_platform": system.platform, "platform_machine": system.machine, "python_version": python}
    requirements = (Requirement(line) for line in lines if line and not line.startswith("#"))
    return [
        f"{each.name}{each.specifier}"
        for each in requirements
        if each.marker is None or each.marker.evaluate(facts)
    ]


def download(system: System, python: str, pins: list[str]) -> bool:
    project = tomllib.loads((HERE.parent / "pyproject.toml").read_text("utf-8"))["project"]
    wanted = needed_on(system, python, project["dependencies"] + project["optional-dependencies"]["media"])
    with tempfile.TemporaryDirectory() as folder:
        constraints = Path(folder, "constraints.txt")
        constraints.write_text("\n".join(needed_on(system, python, pins)))
        command = [sys.executable, "-m", "pip", "download", "--only-binary=:all:", f"--dest={folder}"]
        command += [f"--python-version={python}", *(f"--platform={tag}" for tag in system.tags)]
        pip = subprocess.run(
            [*command, f"--constraint={constraints}", *wanted], capture_output=True, text=True
        )
        wheels = sorted(wheel.name.lower() for wheel in Path(folder).glob("*.whl"))
    chosen = ", ".join(" ".join(name.split("-")[:2]) for name in wheels if name.startswith(REPORTED))
    way = "as the scripts pin it" if pins else "by pip alone"
    outcome = pip.stderr[pip.stderr.find("ERROR") :] if pip.returncode else chosen
    print(
        f"{'!!' if pip.returncode else 'ok'}  {system.title}, Python {python}, {way}: {outcome}", flush=True
    )
    return pip.returncode == 0


if __name__ == "__main__":
    pinned = (HERE / "constraints.txt").read_text("utf-8").splitlines()
    results = [
        download(system, python, pins) for system in SYSTEMS for python in PYTHONS for pins in ([], pinned)
    ]
    sys.exit(not all(results))
