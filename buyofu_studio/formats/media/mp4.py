"""Writing H.264 video with AAC sound, which browsers, phones and slide shows all play."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain
from pathlib import Path

import av

from buyofu_studio.errors import FileError
from buyofu_studio.formats.media.sound import RATE, frame_of
from buyofu_studio.formats.output import whole_file
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Bytes, Floats

_BT601 = 6  # what the conversion from RGB uses; untagged, players would guess another for HD


def write_mp4(pictures: Iterable[Bytes], fps: float, target: Path, sound: Iterator[Floats] | None) -> None:
    """`pictures` are (rows, columns, 4) RGBA, scaled to the first one's size. `sound` ends with them."""
    pictures = iter(pictures)
    if (first := next(pictures, None)) is None:
        raise FileError(target, tr("a video needs at least one frame"))
    try:
        with (
            whole_file(target) as scratch,
            av.open(
                str(scratch.absolute()), "w", "mp4", container_options={"movflags": "+faststart"}
            ) as file,
        ):
            rate = Fraction(fps).limit_denominator(1001)
            video = file.add_stream("h264", rate, {"crf": "20", "preset": "veryfast"})
            video.height, video.width = (side + side % 2 for side in first.shape[:2])
            video.pix_fmt, video.codec_context.colorspace = "yuv420p", _BT601
            audio = file.add_stream("aac", RATE, layout="stereo") if sound else None
            samples = 0
            for number, picture in enumerate(chain([first], pictures)):
                frame = av.VideoFrame.from_ndarray(picture, "rgba")
                frame.pts, frame.time_base = number, 1 / rate
                file.mux(video.encode(frame))
                while audio and sound and samples < (number + 1) / rate * RATE:
                    if (block := next(sound, None)) is None:
                        break
                    piece = frame_of(block)
                    piece.pts, piece.time_base = samples, Fraction(1, RATE)
                    file.mux(audio.encode(piece))
                    samples += len(block)
            file.mux(video.encode())
            if audio:
                file.mux(audio.encode())
    except av.FFmpegError as error:
        raise FileError(target, tr("the video cannot be written ({cause})", cause=error.strerror)) from error
