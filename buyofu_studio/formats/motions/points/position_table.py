"""A CSV table of every joint's world position in every frame."""

from collections.abc import Iterator
from pathlib import Path

from buyofu_studio.formats.tables.spreadsheet import write_csv
from buyofu_studio.motion import Motion
from buyofu_studio.progress import Progress

_BLOCK = 512


def write_positions(motion: Motion, path: Path, progress: Progress) -> None:
    motion = motion.captured
    header = ["frame", "time", *(f"{name}.{axis}" for name in motion.skeleton.names for axis in "xyz")]
    write_csv(path, header, _rows(motion, progress))


def _rows(motion: Motion, progress: Progress) -> Iterator[list[str]]:
    for start in range(0, len(motion), _BLOCK):
        progress(start / len(motion))
        for frame, places in enumerate(motion.positions(slice(start, start + _BLOCK)), start):
            yield [
                str(frame),
                f"{frame / motion.fps:.6f}",
                *(f"{value:.7g}" for value in places.ravel().tolist()),
            ]
