"""Third-party notices, made from the files that went into the application."""

import platform
import re
import shutil
import subprocess
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path

_PREFACE = """\
Buyo-fu Studio: third-party notices

Qt and PySide6 are used under the GNU LGPL, version 3. They are unchanged shared libraries in the
PySide6 folder, and you may replace them. Their source is at https://download.qt.io/.

PyAV's wheel carries FFmpeg with libx264 and libx265, which are under the GNU GPL. Whoever passes this
application on must do so on the GPL's terms, which include offering the corresponding source.
PyAV's builds of these libraries are made by https://github.com/PyAV-Org/pyav-ffmpeg.
"""
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_COMMON_LICENCES = Path("/usr/share/common-licenses")  # Debian's copyright files refer to these

Section = tuple[str, str]


def write_notices(sources: Iterable[str | None], target: Path) -> None:
    files = {Path(source).resolve() for source in sources if source and Path(source).is_absolute()}
    sections = [_python(), _described(distribution("pyinstaller"), set())]  # whose loader starts the programs
    for package in sorted(distributions(), key=lambda package: package.name.lower()):
        own = files & {Path(file.locate()).resolve() for file in package.files or ()}
        files -= own
        if own and package.name not in ("buyofu-studio", "pyinstaller"):
            sections.append(_described(package, own))
    libraries = (file for file in files if _is_library(file) and not file.name.startswith("libpython"))
    sections += _system_libraries(sorted(libraries))
    sections += [(f"Licence text: {path.name}", _text(path)) for path in _common_licences()]
    contents = "".join(f"  {title}\n" for title, _ in sections)
    bodies = "".join(f"\n{'=' * 79}\n{title}\n\n{body}\n" for title, body in sections)
    target.write_text(f"{_PREFACE}\nContents\n{contents}{bodies}", encoding="utf-8")


def _python() -> Section:
    places = Path(sysconfig.get_path("stdlib")), Path(sysconfig.get_config_var("installed_base"))
    licence = next(path for place in places if (path := place / "LICENSE.txt").is_file())
    return f"Python {platform.python_version()}", _text(licence)


def _described(package: Distribution, bundled: set[Path]) -> Section:
    about = package.metadata
    lines = [
        f"{field}: {value}"
        for field in ("License-Expression", "License", "Classifier", "Author", "Home-page", "Project-URL")
        for value in about.get_all(field, [])
        if field != "Classifier" or value.startswith("License")
    ]
    if libraries := sorted(file.name for file in bundled if _is_library(file)):
        lines.append(f"Libraries: {', '.join(libraries)}")
    for file in package.files or ():
        if _LICENCE_FILE.search(str(file)) and file.suffix not in (".py", ".pyc"):
            lines.append(f"\n--- {file}\n{_text(Path(file.locate()))}")
    return f"{package.name} {package.version}", "\n".join(lines)


def _system_libraries(libraries: list[Path]) -> Iterator[Section]:
    owned: dict[str, list[str]] = {}
    for library in libraries:
        owned.setdefault(_debian_package(library), []).append(library.name)
    for package, names in sorted(owned.items()):
        notice = Path("/usr/share/doc", package, "copyright")
        text = (
            _text(notice) if package and notice.is_file() else "The build machine holds no notice for these."
        )
        yield package or "Other libraries of the build machine", f"Libraries: {', '.join(names)}\n\n{text}"


def _debian_package(library: Path) -> str:
    if not shutil.which("dpkg-query"):
        return ""
    # The database may know a file by its name from before /lib became /usr/lib.
    names = [str(library), str(library).removeprefix("/usr")]
    answer = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True)
    return answer.stdout.partition(":")[0]


def _common_licences() -> list[Path]:
    return sorted(path for pattern in ("*GPL-[23]*", "Apache*") for path in _COMMON_LICENCES.glob(pattern))


def _is_library(file: Path) -> bool:
    return file.suffix.lower() in (".dll", ".dylib") or (
        file.name.startswith("lib") and ".so" in file.suffixes
    )


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
