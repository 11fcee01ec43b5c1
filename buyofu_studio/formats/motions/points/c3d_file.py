"""C3D marker recordings, read by the c3d package."""

import io
import warnings as python_warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import count, islice
from pathlib import Path

import c3d
import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.jointed import stated_rate
from buyofu_studio.formats.motions.options import ReadOptions
from buyofu_studio.formats.motions.points.marker_takes import marker_take
from buyofu_studio.formats.motions.text_lines import check_extent
from buyofu_studio.formats.text.encodings import decode
from buyofu_studio.formats.text.streams import unzipped_pieces
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress, within

_ASSUMED_FPS = 120.0
_KEY, _BLOCK = b"\x50", 512
_MOST_COUNTED = 65_535
_HIGH_WORD_OF_ONE = 0x3F80  # of the float 1.0; as an integer, that would be frame one billion
_FRAMES_AT_ONCE = 1024
# Gait software stores its results among the points, and lists their labels under these names.
_RESULTS = ("ANGLES", "FORCES", "MOMENTS", "POWERS", "SCALARS", "REACTIONS")


class _Reader(c3d.Reader):  # type: ignore[misc]
    """Steps over analog channels by the header's count, so that their faults cannot shut out the markers."""

    analog_per_frame, analog_format_unsigned = 1, False

    @property
    def analog_used(self) -> int:
        return int(self.header.analog_count)

    @property
    def listed_scale(self) -> float:
        return float(super().point_scale)

    @property
    def point_scale(self) -> float:
        """Motion Analysis has written files whose POINT:SCALE is wrong and whose header is right."""
        listed, in_header = self.listed_scale, float(self.header.scale_factor)
        return in_header if listed > 0 and in_header > 0 else listed

    @cached_property
    def promised_frames(self) -> int:
        """The header counts to 65,535. Longer takes say so in one of three parameters, all often misread."""
        counted = int(self.header.last_frame) - int(self.header.first_frame) + 1
        first, last = (self._long_number(f"TRIAL:ACTUAL_{end}_FIELD") for end in ("START", "END"))
        stated = [self._long_number("POINT:LONG_FRAMES"), self._long_number("POINT:FRAMES")]
        if first is not None and last is not None:
            stated.append(last - first + 1)
        longest = max(filter(None, stated), default=0)
        # Programs that crop a take leave these as they were, so they count only where the header cannot.
        is_full = self.header.last_frame == _MOST_COUNTED or counted <= 0 or longest > _MOST_COUNTED
        return max(counted, longest) if is_full else counted

    @property
    def is_uncounted(self) -> bool:
        return bool(self.header.last_frame == _MOST_COUNTED and self.promised_frames <= _MOST_COUNTED)

    @property
    def first_frame(self) -> int:
        return 1

    @property
    def last_frame(self) -> int:
        return 2**31  # we stop the package's loop ourselves

    def _long_number(self, name: str) -> int | None:
        """One float, or one or two 16-bit words with the low one first, in whatever shape."""
        if (listed := self.get(name)) is None or len(listed.bytes) < 2:
            return None
        words = np.frombuffer(
            listed.bytes[: 4 if len(listed.bytes) >= 4 else 2], self._dtypes.uint16
        ).tolist()
        if listed.bytes_per_element == 4:
            words = words[::-1] if self._dtypes.is_mips else words
            if name.startswith("POINT") or words[1] >= _HIGH_WORD_OF_ONE:
                return int(value) if 0 <= (value := float(listed.float_value)) < 2**31 else None
        return int(sum(word << 16 * place for place, word in enumerate(words)))

    def get_analog_transform(self) -> tuple[float, float]:
        return 1.0, 0.0

    def _check_metadata(self) -> None:
        """The package refuses a header that disagrees with the parameters. We warn instead."""

    def texts(self, name: str) -> list[str]:
        """A list under POINT, which goes on under the same name and a number when it passes 255."""
        texts: list[str] = []
        for number in count(1):
            listed = self.get(f"POINT:{name}{number if number > 1 else ''}")
            if listed is None or not listed.bytes:
                break
            raw, width = listed.bytes, (listed.dimensions or [1])[0]
            cells = (raw[at : at + width].replace(b"\n", b" ") for at in range(0, len(raw), width))
            texts += decode(b"\n".join(cells).replace(b"\0", b" "))[0].split("\n")
        return [text.strip() for text in texts]


def read_c3d(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    content, warnings = b"".join(unzipped_pieces(path, within(progress, 0, 0.1))), list[str]()
    if content[1:2] != _KEY:
        raise FileError(path, tr("this is not a C3D file"))
    with _parsing(path):
        reader = _Reader(io.BytesIO(content))
        points, promised, rate = int(reader.point_used), reader.promised_frames, float(reader.point_rate)
        labels, results = reader.texts("LABELS"), {label for kind in _RESULTS for label in reader.texts(kind)}
        frame_size = (4 * points + reader.analog_used) * (4 if reader.point_scale < 0 else 2)
        room = len(content) - (int(reader.header.data_block) - 1) * _BLOCK
        warnings += _disagreements(reader)
    if not points:
        raise FileError(path, tr("the file has no markers, only analog channels or rotations"))
    frames = max(min(promised, room // frame_size), 0)
    if reader.is_uncounted and room - frames * frame_size >= _BLOCK:
        # No parameter has the length, so the data's does. Its last block is padded with zeros.
        padding = len(content[-_BLOCK:]) - len(content[-_BLOCK:].rstrip(b"\0"))
        frames = min(room // frame_size, -(-(room - padding) // frame_size))
    check_extent(path, frames, points)
    places = _places(path, reader, frames, within(progress, 0.1, 0.7))
    if len(places) < promised:
        message = tr("The file ends after {found} of its {said} frames.", found=len(places), said=promised)
        warnings.append(message)
    labels = (labels + [""] * points)[:points]
    markers = [point for point, label in enumerate(labels) if not label or label not in results]
    if len(markers) < points:
        warnings.append(
            tr("Angles, forces and other results were left out: {count}.", count=points - len(markers))
        )
    places[:, ~places.any(axis=(0, 2))] = np.nan
    fps = options.fps or stated_rate(f"{rate:.7g}", _ASSUMED_FPS, warnings)
    names = [labels[point] for point in markers]
    return marker_take(path, names, places[:, markers], fps, warnings, within(progress, 0.7, 1))


def _disagreements(reader: _Reader) -> Iterator[str]:
    for name, in_header, listed, used in (
        ("USED", reader.header.point_count, reader.point_used, reader.point_used),
        ("RATE", reader.header.frame_rate, reader.point_rate, reader.point_rate),
        ("SCALE", reader.header.scale_factor, reader.listed_scale, reader.point_scale),
    ):
        if not np.isclose(in_header, listed) and not (in_header < 0 and listed < 0):
            yield tr(
                "The header has {in_header:g} where POINT:{name} has {listed:g}; {used:g} was used.",
                in_header=in_header,
                name=name,
                listed=listed,
                used=used,
            )


def _places(path: Path, reader: _Reader, frames: int, progress: Progress) -> Floats:
    places, rows = np.empty((frames, reader.point_used, 3), np.float32), reader.read_frames()
    for start in range(0, frames, _FRAMES_AT_ONCE):
        progress(start / frames)
        with _parsing(path):
            block = np.array([points for _, points, _ in islice(rows, min(_FRAMES_AT_ONCE, frames - start))])
            places[start : start + _FRAMES_AT_ONCE] = np.where(block[..., 3:4] < 0, np.nan, block[..., :3])
    return places


@contextmanager
def _parsing(path: Path) -> Iterator[None]:
    """The package has no error of its own: damage comes out as whatever Python raises first."""
    try:
        with python_warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            yield
    except Exception as error:
        raise FileError(path, tr("the C3D header or its parameters are damaged or cut short")) from error
