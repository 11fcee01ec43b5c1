"""A file's sound, a block at a time: (samples, 2) floats at one rate, whatever the file holds."""

import math
from collections.abc import Generator, Iterator
from contextlib import closing
from pathlib import Path

import av
import numpy as np

from buyofu_studio.formats.media.opening import explained, frames_from, open_media
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress, silent

RATE = 48_000
_BLOCK = 1024
_RUN_UP = 0.2  # seconds that a decoder needs after a seek
_SLACK = RATE // 50  # time stamps are rounded; any further off than this is a real gap or overlap


def blocks_from(path: Path, second: float) -> Generator[Floats, None, None]:
    """The sound from `second` on, without end: there is silence before, after and in any gap."""
    position, slack = round(second * RATE), 0
    with explained(path), open_media(path) as container:
        for start, block in _resampled(frames_from(container, container.streams.audio[0], second - _RUN_UP)):
            if abs(start - position) <= slack:
                start = position
            for gap in range(start - position, 0, -_BLOCK):
                yield np.zeros((min(gap, _BLOCK), 2), np.float32)
            if len(fresh := block[max(position - start, 0) :]):
                yield fresh
                position, slack = start + len(block), _SLACK
    while True:
        yield np.zeros((_BLOCK, 2), np.float32)


def stretch_of(path: Path, second: float, seconds: float, progress: Progress = silent) -> Iterator[Floats]:
    """Exactly `seconds` of sound."""
    left = total = round(seconds * RATE)
    with closing(blocks_from(path, second)) as blocks:
        while left > 0:
            progress(1 - left / total)
            block = next(blocks)[:left]
            left -= len(block)
            yield block


def at_speed(blocks: Iterator[Floats], speed: float) -> Iterator[Floats]:
    """Slower or faster at the same pitch."""
    if speed == 1:
        yield from blocks
        return
    graph = av.filter.Graph()
    stages = math.ceil(abs(math.log2(speed)))  # each can halve or double
    graph.link_nodes(
        graph.add_abuffer(sample_rate=RATE, format="flt", layout="stereo"),
        *(graph.add("atempo", str(speed ** (1 / stages))) for _ in range(stages)),
        graph.add("abuffersink"),
    ).configure()
    for block in blocks:
        graph.push(frame_of(block))
        try:
            while True:
                yield graph.pull().to_ndarray().reshape(-1, 2)  # type: ignore[misc]
        except BlockingIOError:
            continue


def peaks_of(path: Path, seconds: float, count: int, progress: Progress = silent) -> Floats:
    """The loudest sample in each of `count` equal parts of the sound."""
    peaks, position, total = np.zeros(count, np.float32), 0, round(seconds * RATE)
    for block in stretch_of(path, 0, seconds, progress):
        parts = np.arange(position, position + len(block)) * count // total
        np.maximum.at(peaks, parts, np.maximum(np.abs(block[:, 0]), np.abs(block[:, 1])))
        position += len(block)
    return peaks


def frame_of(block: Floats) -> av.AudioFrame:
    frame = av.AudioFrame.from_ndarray(
        np.ascontiguousarray(block, np.float32).reshape(1, -1), "flt", "stereo"
    )
    frame.sample_rate = RATE
    return frame


def _resampled(frames: Iterator[tuple[float, av.AudioFrame]]) -> Iterator[tuple[int, Floats]]:
    """Each block with the number of its first sample."""
    resamplers: dict[object, av.AudioResampler] = {}  # a broadcast changes its channels midway
    for second, frame in frames:
        kind = (frame.format.name, frame.layout.name, frame.sample_rate)
        if kind not in resamplers:
            resamplers = {kind: av.AudioResampler("flt", "stereo", RATE)}
        start = round(second * RATE)
        for converted in resamplers[kind].resample(frame):
            yield start, np.nan_to_num(converted.to_ndarray().reshape(-1, 2), posinf=0, neginf=0)
            start += converted.samples
