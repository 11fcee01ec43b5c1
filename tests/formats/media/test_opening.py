from fractions import Fraction
from types import SimpleNamespace

import av
import pytest

from buyofu_studio.formats.media.opening import Contents, contents_of, frames_from, open_media
from tests.formats.media.recordings import write_greys, write_levels
from tests.formats.text.files import refused, saved
from tests.synthetic_media import siren, write_wav


class Camcorder:
    """A container with a frame every quarter second from second 10, whose seeks land `late` seconds late."""

    start_time, time_base = 10 * av.time_base, Fraction(1, 4)

    def __init__(self, late):
        self.late, self.seeks = late, []

    def seek(self, tick, stream):
        self.seeks.append(tick / 4)
        self.first = tick + int(4 * self.late) if tick else 40

    def demux(self, track):
        for tick in range(self.first, 80):
            yield SimpleNamespace(decode=lambda tick=tick: [SimpleNamespace(time=tick / 4, pts=tick)])


def test_music_has_no_rate_and_a_silent_film_no_sound(tmp_path):
    assert contents_of(write_wav(tmp_path / "a.wav", siren(0.5))) == Contents(0.5, True, 0)
    assert contents_of(write_greys(tmp_path / "a.mkv", 6, 12)) == Contents(0.5, False, 12)


def test_a_recording_that_states_no_length_is_measured_from_its_first_to_its_last_frame(tmp_path):
    path = write_greys(tmp_path / "a.mkv", 5, first=20, live="1")
    assert contents_of(path).seconds == pytest.approx(0.5)


def test_what_cannot_be_played_is_refused(tmp_path):
    with refused(tmp_path / "gone.wav", "No such file"):
        contents_of(tmp_path / "gone.wav")
    with refused(tmp_path / "a.mp4", "cannot be read as music or video"):
        contents_of(saved(tmp_path / "a.mp4", "words"))
    with refused(tmp_path / "a.srt", "no music or video in this file"):
        contents_of(saved(tmp_path / "a.srt", "1\n00:00:01,000 --> 00:00:02,000\nhai\n"))
    with refused(tmp_path / "a.wav", "this recording is empty"):
        contents_of(write_wav(tmp_path / "a.wav", siren(0)))


def test_tags_in_a_local_code_page_do_not_keep_a_file_from_opening(tmp_path):
    path = write_wav(tmp_path / "siren.wav", siren(1))
    title = "盆踊り".encode("cp932") + bytes(2)
    tags = b"INFOINAM" + len(title).to_bytes(4, "little") + title
    chunks = path.read_bytes()[8:].replace(
        b"data", b"LIST" + len(tags).to_bytes(4, "little") + tags + b"data", 1
    )
    path.write_bytes(b"RIFF" + len(chunks).to_bytes(4, "little") + chunks)
    assert contents_of(path).seconds == pytest.approx(1)


def test_seconds_count_from_the_start_of_the_recording(tmp_path):
    with open_media(write_levels(tmp_path / "a.mka", (2000, 100, 0.5), (2100, 100, 0.5))) as file:
        assert [second for second, _ in frames_from(file, file.streams.audio[0], 0)] == pytest.approx(
            [0, 0.1]
        )


@pytest.mark.parametrize(
    ("late", "second", "seeks", "first"),
    [
        (0, 0.5, [10.5], 0.5),
        (1, 5, [15, 14.5, 13.5], 4.5),
        (1, 1, [11, 10.5, 0], 0),
        (0, -1, [0], 0),
        (0, 11, [21, 20.5, 19.5], 9.5),
    ],
)
def test_a_seek_that_lands_late_is_tried_again_ever_earlier(late, second, seeks, first):
    file = Camcorder(late)
    seconds = [second for second, _ in frames_from(file, file, second)]
    assert (file.seeks, seconds[:2]) == (seeks, [first, first + 0.25])
