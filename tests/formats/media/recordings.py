"""Tiny lossless recordings whose time stamps are chosen by the test."""

from fractions import Fraction

import av
import numpy as np

from buyofu_studio.formats.media.sound import stretch_of


def heard(path, second, seconds=0.1):
    return np.concatenate(list(stretch_of(path, second, seconds)))[:, 0]


def write_levels(path, *pieces):
    """Each piece is its first millisecond, its length in milliseconds and its level, in both channels."""
    with av.open(str(path), "w") as file:
        audio = file.add_stream("pcm_f32le", 48_000, layout="stereo")
        for start, length, level in pieces:
            frame = av.AudioFrame.from_ndarray(np.full((1, 96 * length), level, np.float32), "flt", "stereo")
            frame.sample_rate, frame.pts, frame.time_base = 48_000, 48 * start, Fraction(1, 48_000)
            file.mux(audio.encode(frame))
        file.mux(audio.encode())
    return path


def write_greys(path, count, fps=10, pixel_aspect=1, first=0, **options):
    """The grey level of each frame is its number. Frames are 40 wide and 24 high."""
    with av.open(str(path), "w", container_options=options) as file:
        codec, pixels = ("png", "rgb24") if path.suffix == ".mov" else ("ffv1", "bgr0")
        video = file.add_stream(codec, fps, width=40, height=24, pix_fmt=pixels)
        video.codec_context.sample_aspect_ratio = Fraction(pixel_aspect)
        for number in range(first, first + count):
            frame = av.VideoFrame.from_ndarray(np.full((24, 40, 3), number, np.uint8), "rgb24")
            frame.pts = number
            file.mux(video.encode(frame))
        file.mux(video.encode())
    return path
