"""An AMC file: for each frame, a row of numbers for each bone that moves."""

import re
from array import array
from collections import defaultdict
from pathlib import Path, PureWindowsPath

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.text_lines import check_extent, numbered_lines, numbers
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress

_SKELETON = re.compile(r"#!\w*:?ASF\s+(.+)", re.IGNORECASE)
_WIDEST_ROW = 7


class Amc:
    """Parses on construction. What the numbers mean is for the ASF to say."""

    def __init__(self, path: Path, progress: Progress) -> None:
        self.settings: dict[str, str] = {}
        self.skeleton_name, self.frames = "", 0
        # By the bone's name and the row's width: the frame and then the numbers of each row.
        self._rows: dict[tuple[str, int], array[float]] = defaultdict(lambda: array("d"))
        names, line = set[str](), 1
        for line, text in numbered_lines(path, progress):
            key, *words = text.partition("#")[0].lower().split() or ["#"]
            if key == "#":
                if named := _SKELETON.match(text.strip()):
                    self.skeleton_name = PureWindowsPath(named[1]).name
            elif key.startswith(":"):
                self.settings[key[1:]] = "".join(words[:1])
            elif key.isdecimal() and not words:
                self.frames += 1
                check_extent(path, self.frames, len(names), line)
            elif not self.frames:
                raise FileError(path, tr("this is not an AMC file: no frame's number comes first"), line)
            elif len(words) <= _WIDEST_ROW:
                self._rows[key, len(words)].extend([self.frames - 1, *numbers(words)])
                if key not in names:
                    names.add(key)
                    check_extent(path, self.frames, len(names), line)
        if not self._rows:
            raise FileError(path, tr("there are no rows of motion after the header"), line)

    def widths(self) -> dict[str, int]:
        """How many numbers each bone has in most of its rows. A name that is hardly used is a slip."""
        counts = {(name, width): len(rows) // (width + 1) for (name, width), rows in self._rows.items()}
        most = max(counts.values())
        return dict(key for key in sorted(counts, key=lambda key: counts[key]) if 2 * counts[key] > most)

    def values(self, name: str, width: int) -> Floats | None:
        """`(frames, width)` with NaN where no such row is given, or None if there is none at all."""
        if (name, width) not in self._rows:
            return None
        rows = np.array(self._rows[name, width]).reshape(-1, width + 1)
        values = np.full((self.frames, width), np.nan, np.float32)
        values[rows[:, 0].astype(int)] = rows[:, 1:]
        return values
