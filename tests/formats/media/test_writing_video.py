import av
import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.media.mp4 import write_mp4
from buyofu_studio.formats.media.sound import RATE
from buyofu_studio.formats.media.source import pulse_in, source_at
from buyofu_studio.progress import silent
from tests.synthetic_media import music, write_wav


def greys(count):
    return (np.full((33, 47, 4), 8 * number, np.uint8) for number in range(count))


def test_pictures_keep_their_times_and_a_longer_sound_ends_with_them(tmp_path):
    write_mp4(greys(25), 12.5, tmp_path / "out.mp4", iter(np.zeros((500, 1024, 2), np.float32)))
    with av.open(tmp_path / "out.mp4") as file:
        frames = list(file.decode(video=0))
    assert [frame.time for frame in frames] == pytest.approx(np.arange(25) / 12.5)
    assert [frame.to_ndarray(format="rgb24").mean() for frame in frames] == pytest.approx(
        8 * np.arange(25), abs=3
    )
    assert (frames[0].height, frames[0].width) == (34, 48)
    with av.open(tmp_path / "out.mp4") as file:
        assert sum(frame.samples for frame in file.decode(audio=0)) / RATE == pytest.approx(2, abs=0.05)


def test_a_video_may_be_silent_but_not_empty(tmp_path):
    write_mp4(greys(2), 30, tmp_path / "out.mp4", None)
    assert not source_at(tmp_path / "out.mp4").has_sound
    with pytest.raises(FileError, match="at least one frame"):
        write_mp4([], 30, tmp_path / "none.mp4", None)


@pytest.mark.parametrize(("offset", "first"), [(1.0, 0.41), (-1.0, 1.21)])
def test_the_pulse_is_counted_from_the_start_of_the_take_to_the_millisecond(tmp_path, offset, first):
    write_wav(tmp_path / "music.wav", music(100, 12, first=0.21))
    pulse, _ = pulse_in(source_at(tmp_path / "music.wav"), offset, 10, silent)
    assert (pulse.bpm, pulse.first_beat) == (pytest.approx(100, abs=0.3), pytest.approx(first, abs=0.02))
    assert (pulse.bpm, pulse.first_beat) == (round(pulse.bpm, 3), round(pulse.first_beat, 3))
