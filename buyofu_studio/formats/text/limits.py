"""How much each kind of file may hold, unpacked. Each limit is well above the longest honest file."""

from dataclasses import dataclass
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.i18n import tr


@dataclass(frozen=True)
class Limit:
    megabytes: int
    lines: int | None = None  # None for a binary file
    cells: int | None = None  # None for what is no table

    def check(self, path: Path, size: int, lines: int = 0, cells: int = 0) -> None:
        if size > self.megabytes << 20:
            cause = tr(
                "the file holds more than the limit of {limit:,} MB for its kind", limit=self.megabytes
            )
            raise FileError(path, cause)
        if self.lines is not None and lines > self.lines:
            raise FileError(path, tr("there are more lines than the limit of {limit:,}", limit=self.lines))
        if self.cells is not None and cells > self.cells:
            raise FileError(path, tr("there are more values than the limit of {limit:,}", limit=self.cells))


TEXT_MOTION = Limit(3072, 20_000_000)
BINARY_MOTION = Limit(2048)
POINT_TABLE = Limit(1024, 10_000_000, 200_000_000)
GLOVE_TABLE = Limit(128, 1_000_000, 30_000_000)
LABELS = Limit(32, 500_000, 5_000_000)
ELAN_DOCUMENT = Limit(128)
FBX_SCENE = Limit(1024)
GLTF_DESCRIPTION = Limit(256)
WORKBOOK = Limit(64)
