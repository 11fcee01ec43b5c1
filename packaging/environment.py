"""Makes a Python environment for the checkout, or brings it up to date. Every system's scripts use this.

Usage: environment.py FOLDER CONSTRAINTS [EXTRAS]
"""

import hashlib
import subprocess
import sys
import venv
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
# pip would take a newer release that has only sources, and then fail for want of a compiler.
NEVER_COMPILED = "av,llvmlite,numba,numpy,scipy,ufbx"
NOT_INSTALLED = """The Python packages could not be installed. Check the connection and run this again.
If pip found no version that matches, see docs/guide/installing.md for the systems and Pythons that work."""


def python_in(folder: Path) -> Path:
    return folder / "Scripts" / "python.exe" if sys.platform == "win32" else folder / "bin" / "python"


def text_of(path: Path) -> str:
    return path.read_text("utf-8").strip() if path.is_file() else ""


def is_whole(folder: Path) -> bool:
    """An environment survives neither a move nor the loss of its Python, and pip trusts half a package."""
    if (folder / "installing").exists() or text_of(folder / "checkout") != str(CHECKOUT):
        return False
    try:
        return subprocess.run([python_in(folder), "-c", ""], capture_output=True).returncode == 0
    except OSError:
        return False


def make(folder: Path) -> None:
    if folder.is_symlink():
        sys.exit(f"{folder} is a link to another checkout's environment. Remove the link and run this again.")
    print(f"Making a Python environment in {folder}", file=sys.stderr)
    try:
        venv.create(folder, clear=True, symlinks=sys.platform != "win32", with_pip=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"The environment could not be made: {error}")
    (folder / "checkout").write_text(str(CHECKOUT), "utf-8")


def set_up(name: str, constraints: str, extras: str = "") -> None:
    """The stamp is written only once pip has finished, so a set-up that was interrupted is done again."""
    folder, pins = CHECKOUT / name, Path("packaging", constraints)
    stamp, busy = folder / f"ready-{extras}", folder / "installing"
    wanted = hashlib.sha256((CHECKOUT / "pyproject.toml").read_bytes() + (CHECKOUT / pins).read_bytes())
    if not is_whole(folder):
        make(folder)
    if text_of(stamp) == wanted.hexdigest():
        return
    print("Installing Python packages. The first time, this takes a few minutes.", file=sys.stderr)
    busy.touch()
    options = ["--quiet", "--disable-pip-version-check", "--prefer-binary", f"--only-binary={NEVER_COMPILED}"]
    options += [f"--constraint={pins}", "--editable", f".[{extras}]" if extras else "."]
    pip = subprocess.run(
        [python_in(folder), "-m", "pip", "install", *options], cwd=CHECKOUT, stdout=sys.stderr
    )
    if pip.returncode:
        sys.exit(NOT_INSTALLED)
    stamp.write_text(wanted.hexdigest(), "utf-8")
    busy.unlink()


if __name__ == "__main__":
    set_up(*sys.argv[1:])
