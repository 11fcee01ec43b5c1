"""Sorting the files and folders that are opened together, and pairing labels and media with their motions."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress


@dataclass(frozen=True)
class Extras:
    labels: list[Path] = field(default_factory=list)
    media: list[Path] = field(default_factory=list)


@dataclass(frozen=True)
class Arrival:
    path: Path
    fingers: dict[str, str | None] | None = None  # for a glove's table, each column's likely finger
    extras: Extras = field(default_factory=Extras)


@dataclass(frozen=True)
class Arrivals:
    motions: list[Arrival] = field(default_factory=list)
    extras: Extras = field(default_factory=Extras)  # of none of those, and so of the take that is shown
    failures: list[str] = field(default_factory=list)


def sorted_arrivals(paths: Sequence[Path], progress: Progress) -> Arrivals:
    """Reads the start of each table, so it belongs in a job."""
    from buyofu_studio.archive.folders import files_in
    from buyofu_studio.formats.file_kinds import FileKind, file_kind
    from buyofu_studio.formats.motions.glove import glove_columns, guess_fingers

    found, files = Arrivals(), list[Path]()
    for path in paths:
        within = (
            list(files_in(path, lambda error: found.failures.append(str(error)))) if path.is_dir() else [path]
        )
        files += within
        if not within:
            found.failures.append(str(FileError(path, tr("there is no motion in this folder"))))
    has_amc, kinds = any(".amc" in path.name.lower() for path in files), {}
    for number, path in enumerate(dict.fromkeys(files)):
        progress(number / len(files))
        kinds[path] = file_kind(path)
        if kinds[path] is FileKind.GLOVE:
            found.motions.append(Arrival(path, guess_fingers(glove_columns(path))))
        elif kinds[path] is FileKind.MOTION and not (has_amc and path.suffix.lower() == ".asf"):
            found.motions.append(Arrival(path))
    for path, kind in kinds.items():
        if kind in (FileKind.LABELS, FileKind.MEDIA):
            extras = owner.extras if (owner := _owner(path, found.motions)) else found.extras
            (extras.labels if kind is FileKind.LABELS else extras.media).append(path)
    return found


def _owner(extra: Path, motions: Sequence[Arrival]) -> Arrival | None:
    """The only motion, or the one whose name the extra's begins with, as "dance.steps.csv" does."""

    def stem(motion: Arrival) -> str:
        return Path(motion.path.name.casefold().removesuffix(".gz")).stem

    name = extra.name.casefold()
    alike = [
        each for each in motions if name.startswith(stem(each)) and not name[len(stem(each)) :][:1].isalnum()
    ]
    return motions[0] if len(motions) == 1 else max(alike, key=lambda each: len(stem(each)), default=None)
