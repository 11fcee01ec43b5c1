"""What is known of an attached file. All of this is slow, and belongs in a job."""

import os
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.media.backend import require_pyav
from buyofu_studio.i18n import tr
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.cutting.beats import onset_strength, steady_beat
from buyofu_studio.progress import Progress

_PEAKS_A_SECOND, _MOST_PEAKS = 500, 2**20


@dataclass(frozen=True, eq=False)
class Source:
    path: Path
    seconds: float
    has_sound: bool
    video_fps: float  # 0 if there is no video
    peaks: Floats | None = None  # from 0 to 1, evenly spread over `seconds`


def located(path: Path, project: Path | None) -> Path | None:
    """The file where it was, or else where it would be had it moved along with the project."""
    parts = PureWindowsPath(path).parts  # splits at either slash, for a project from another system
    beside = [project.parent.joinpath(*parts[first:]) for first in range(1, len(parts))] if project else []
    return next((place for place in (path, *beside) if os.path.isfile(place)), None)  # noqa: PTH113


def source_at(path: Path) -> Source:
    require_pyav()
    from buyofu_studio.formats.media.opening import contents_of

    contents = contents_of(path)
    return Source(path, contents.seconds, contents.has_sound, contents.video_fps)


def with_peaks(source: Source, progress: Progress) -> Source:
    from buyofu_studio.formats.media.sound import peaks_of

    count = min(int(source.seconds * _PEAKS_A_SECOND) + 1, _MOST_PEAKS)
    peaks = peaks_of(source.path, source.seconds, count, progress)
    return replace(source, peaks=peaks / max(peaks.max(), 1e-4))


def pulse_in(source: Source, offset: float, seconds: float, progress: Progress) -> tuple[Pulse, float]:
    """The pulse of the music that plays during a take `seconds` long, and how steady it is."""
    from buyofu_studio.formats.media.sound import RATE, stretch_of

    start, end = max(offset, 0), min(offset + seconds, source.seconds)
    blocks = stretch_of(source.path, start, end - start, progress)
    beat = steady_beat(onset_strength((block.mean(axis=1) for block in blocks), RATE))
    if beat is None:
        raise BuyofuError(
            tr("No steady beat was found in the music during this take. Tap the tempo instead.")
        )
    return Pulse(round(beat.bpm, 3), round(beat.first + start - offset, 3)), beat.steadiness
