"""Motion Analysis's HTR: a hierarchy, a base pose, and then a block of frames for each segment."""

import math
from array import array
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.jointed import (
    Joint,
    jointed_motion,
    parents_first,
    stated_rate,
    turns_about,
)
from buyofu_studio.formats.motions.options import ReadOptions
from buyofu_studio.formats.motions.text_lines import Lines, check_extent, listed, numbered_lines, numbers
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, within

_ASSUMED_FPS = 30.0
_GAP = 1e6  # larger values mark a segment that was not seen
_ROW = 7  # the frame's number, three translations and three angles; the bone's stretch is left out


def read_htr(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    warnings: list[str] = []
    file = _Sections(path, numbered_lines(path, within(progress, 0, 0.9), warnings))
    names, (first, count) = parents_first(path, file.parents), file.frames()
    if count != numbers([said := file.header.get("numframes", "")])[0]:
        message = tr(
            "The header says “{said}” frames and there are {found}; the rows were trusted.",
            said=said,
            found=count,
        )
        warnings.append(message)
    if still := [name for name in names if not file.rows.get(name)]:
        warnings.append(
            tr("These segments have no frames and keep their base pose: {names}.", names=listed(still))
        )
    fps = options.fps or stated_rate(file.header.get("dataframerate", ""), _ASSUMED_FPS, warnings)
    return jointed_motion([file.joint(name, first, count) for name in names], fps, warnings)


class _Sections:
    def __init__(self, path: Path, lines: Lines) -> None:
        self.header: dict[str, str] = {}
        self.parents: dict[str, str | None] = {}
        self.rows: dict[str, array[float]] = {}
        self._path, self._bases = path, dict[str, list[float]]()
        self._line, section = 1, None
        for self._line, written in lines:
            text = written.partition("#")[0].strip()
            if text.startswith("["):
                section = text[1:].rpartition("]")[0].strip()
                if section.lower() == "endoffile":
                    break
            elif text:
                self._take(section, text)
        if not self.parents:
            raise self._error(tr("the file has no [SegmentNames&Hierarchy] section"))

    def frames(self) -> tuple[int, int]:
        """The first frame's number and the number of frames."""
        numbered = [np.array(rows[::_ROW]) for rows in self.rows.values()]
        if not numbered:
            raise self._error(tr("there are no rows of motion after the header"))
        first, last = int(min(map(np.min, numbered))), int(max(map(np.max, numbered)))
        if last - first >= 10 * max(map(len, numbered)):
            cause = tr(
                "the frames are numbered {first} to {last}, and most are missing", first=first, last=last
            )
            raise FileError(self._path, cause)
        check_extent(self._path, last - first + 1, len(self.parents))
        return first, last - first + 1

    def joint(self, name: str, first: int, count: int) -> Joint:
        if name not in self._bases:
            raise FileError(self._path, tr("{name!r} has no line in [BasePosition]", name=name))
        base, rows = np.array(self._bases[name]), np.array(self.rows.get(name, ())).reshape(-1, _ROW)
        values = np.full((count, 6), np.nan if len(rows) else 0)
        values[rows[:, 0].astype(int) - first] = np.where(np.abs(rows[:, 1:]) < _GAP, rows[:, 1:], np.nan)
        turns = quaternions.multiply(self._turns(base[3:6]), self._turns(values[:, 3:])).astype(np.float32)
        along = np.array([axis == self.header.get("bonelengthaxis", "y") for axis in "xyz"])
        return Joint(name, self.parents[name], base[:3] + values[:, :3], turns, base[6] * along)

    def _turns(self, angles: Floats) -> Floats:
        axes = self.header.get("eulerrotationorder", "zyx")[::-1]
        radians = angles if self.header.get("rotationunits", "").startswith("rad") else np.radians(angles)
        return turns_about(axes, radians[..., ["xyz".index(axis) for axis in axes]])

    def _take(self, section: str | None, text: str) -> None:
        if section is None:
            raise self._error(tr("this is not an HTR file: it does not begin with [Header]"))
        if section in self.parents:
            self._take_row(section, text.split())
        elif section.lower() == "header":
            self._take_setting(*[*text.lower().split(), ""][:2])
        elif section.lower().startswith("segmentnames"):
            self._take_link(text)
        elif section.lower() == "baseposition":
            name, *words = text.rsplit(None, 7)
            self._bases[name] = numbers(words)
            if len(words) < 7 or any(map(math.isnan, self._bases[name])):
                raise self._error(tr("a base position needs a name and seven numbers"))
        else:
            raise self._error(tr("[{name}] is not a segment of the hierarchy", name=section[:40]))

    def _take_setting(self, key: str, value: str) -> None:
        if key == "fileversion" and numbers([value]) == [2]:
            raise self._error(tr("this is HTR version 2; export the take as HTR version 1, or as BVH"))
        if key == "eulerrotationorder" and sorted(value) != ["x", "y", "z"]:
            raise self._error(tr("{order!r} is not an order of X, Y and Z", order=value[:40]))
        self.header[key] = value

    def _take_link(self, text: str) -> None:
        words = [word.strip() for word in text.split("\t" if "\t" in text else None) if word.strip()]
        if len(words) != 2:
            raise self._error(tr("a line of the hierarchy needs a segment and its parent"))
        if words[0] in self.parents:
            raise self._error(tr("{name!r} is defined twice", name=words[0]))
        self.parents[words[0]] = None if words[1].upper() == "GLOBAL" else words[1]
        check_extent(self._path, 0, len(self.parents), self._line)

    def _take_row(self, segment: str, words: list[str]) -> None:
        row = numbers(words[:_ROW])
        if not row[0].is_integer():
            raise self._error(tr("the row does not begin with a frame's number"))
        is_whole = len(words) in (_ROW, _ROW + 1)
        self.rows.setdefault(segment, array("d")).extend(row if is_whole else [row[0], *[math.nan] * 6])

    def _error(self, cause: str) -> FileError:
        return FileError(self._path, cause, self._line)
