from fractions import Fraction

import av
import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.media.m4a import m4a_of
from buyofu_studio.formats.media.mp4 import write_mp4
from buyofu_studio.formats.media.sound import RATE, stretch_of
from buyofu_studio.formats.media.source import source_at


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


def test_the_rate_of_ntsc_is_kept_exactly_and_the_colours_are_tagged(tmp_path):
    write_mp4(greys(3), 30_000 / 1001, tmp_path / "out.mp4", None)
    with av.open(tmp_path / "out.mp4") as file:
        frames = list(file.decode(video=0))
    assert [frame.pts * frame.time_base for frame in frames] == [Fraction(1001 * n, 30_000) for n in range(3)]
    assert frames[0].colorspace == 6  # SMPTE 170M, the matrix of BT.601, in H.264's table E-5


@pytest.mark.parametrize(("blocks", "taken"), [(100, 30), (5, 5)])
def test_only_as_much_sound_is_taken_as_the_pictures_last_and_it_may_end_sooner(tmp_path, blocks, taken):
    sound = iter(np.zeros((blocks, 480, 2), np.float32))  # a hundredth of a second each
    write_mp4(greys(3), 10, tmp_path / "out.mp4", sound)
    assert len(list(sound)) == blocks - taken


@pytest.mark.parametrize("kind", ["mp4", "m4a"])
def test_a_click_is_heard_at_its_own_sample(tmp_path, kind):
    sound, path = np.zeros((9600, 2), np.float32), tmp_path / f"out.{kind}"
    sound[7000] = 1
    if kind == "mp4":
        write_mp4(greys(2), 10, path, iter(np.split(sound, 10)))
    else:
        path.write_bytes(m4a_of(np.split(sound, 10)))
    assert np.concatenate(list(stretch_of(path, 0, 0.2)))[:, 0].argmax() == 7000
