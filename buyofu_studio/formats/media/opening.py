"""Opening a sound or video file. Its seconds count from the start of its earliest track."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any, cast

import av
from av.container import InputContainer
from av.stream import Disposition

from buyofu_studio.errors import FileError
from buyofu_studio.i18n import tr

# Tags are often in a local code page. Before version 19, PyAV refuses such a file unless it is told not to.
_ANY_TAGS: dict[str, Any] = {"metadata_errors": "replace"} if int(av.__version__.split(".")[0]) < 19 else {}


@dataclass(frozen=True)
class Contents:
    seconds: float
    has_sound: bool
    video_fps: float  # 0 if there is no video


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turns FFmpeg's errors into ours."""
    try:
        yield
    except OSError as error:
        raise FileError.from_os_error(path, error) from error
    except av.FFmpegError as error:
        cause = tr("this cannot be read as music or video ({cause})", cause=error.strerror)
        raise FileError(path, cause) from error


def open_media(path: Path) -> InputContainer:
    # A playlist must not reach the network.
    options = {"protocol_whitelist": "file"}
    return cast(InputContainer, av.open(str(path.absolute()), "r", options=options, **_ANY_TAGS))


def video_track(container: InputContainer) -> av.VideoStream | None:
    """An album's cover is no video."""
    return next((s for s in container.streams.video if not s.disposition & Disposition.attached_pic), None)


def contents_of(path: Path) -> Contents:
    with explained(path), open_media(path) as container:
        video, sound = video_track(container), next(iter(container.streams.audio), None)
        tracks = [track for track in (video, sound) if track]
        if not tracks or not all(track.codec_context for track in tracks):
            raise FileError(path, tr("there is no music or video in this file that can be played"))
        if container.duration:
            seconds = container.duration / av.time_base
        else:  # a recorder that streams to its file never goes back to write the length
            ends = (
                float((p.pts + (p.duration or 0)) * p.time_base) for p in container.demux(tracks) if p.pts
            )
            seconds = max(ends, default=0) - _origin(container)
        if seconds <= 0:
            raise FileError(path, tr("this recording is empty"))
        return Contents(seconds, sound is not None, float(video.guessed_rate or 30) if video else 0)


def frames_from(
    container: InputContainer, track: av.stream.Stream, second: float
) -> Iterator[tuple[float, Any]]:
    """A track's frames with their seconds, from no later than `second` if it has any so early."""
    margin = 0.0
    while True:  # camcorders' files have no index, and a seek in them lands late
        place = _origin(container) + second - margin if second > margin else 0
        container.seek(max(round(place / (track.time_base or 1)), 0), stream=track)
        frames = _decoded(container, track)
        first = next(frames, None)
        if second <= margin or (first and first[0] <= second):
            return chain([first] if first else [], frames)
        margin = 2 * margin + 0.5


def _decoded(container: InputContainer, track: av.stream.Stream) -> Iterator[tuple[float, Any]]:
    origin = _origin(container)
    for packet in container.demux(track):
        try:
            frames: list[Any] = packet.decode()
        except av.InvalidDataError:  # as in any player, one damaged packet is a gap, not the end
            continue
        yield from ((frame.time - origin, frame) for frame in frames if frame.pts is not None)


def _origin(container: InputContainer) -> float:
    return (container.start_time or 0) / av.time_base
