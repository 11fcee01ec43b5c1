"""Sound as AAC, which every phone's browser plays."""

from collections.abc import Iterable
from fractions import Fraction
from io import BytesIO

import av

from buyofu_studio.formats.media.sound import RATE, frame_of
from buyofu_studio.numerics.arrays import Floats

_BITS_A_SECOND = 96_000


def m4a_of(blocks: Iterable[Floats]) -> bytes:
    content, samples = BytesIO(), 0
    with av.open(content, "w", "mp4") as file:
        audio = file.add_stream("aac", RATE, layout="stereo", bit_rate=_BITS_A_SECOND)
        for block in blocks:
            piece = frame_of(block)
            piece.pts, piece.time_base = samples, Fraction(1, RATE)
            file.mux(audio.encode(piece))
            samples += len(block)
        file.mux(audio.encode())
    return content.getvalue()
