from pathlib import Path

import numpy as np
import pytest

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.media import sound
from buyofu_studio.formats.media.source import Source, located, pulse_in, source_at, with_peaks
from buyofu_studio.progress import silent
from tests.formats.text.files import saved
from tests.synthetic_media import music, write_wav


def test_a_file_is_found_where_it_was_or_where_it_moved_with_the_project(tmp_path):
    (tmp_path / "music").mkdir()
    song, project = saved(tmp_path / "music" / "song.wav", ""), tmp_path / "dance.buyofu"
    assert located(song, None) == song
    assert located(Path("D:\\music\\song.wav"), project) == song
    assert located(Path("/old/archive/music/song.wav"), project) == song
    assert located(Path("/old/song.wav"), project) is None
    assert located(Path("/old/music/song.wav"), None) is None


@pytest.mark.parametrize(("loudest", "top"), [(0.5, 1), (0, 0)])
def test_peaks_come_every_two_milliseconds_scaled_to_the_loudest(tmp_path, loudest, top):
    samples = np.zeros(48_000)
    samples[[1000, 3000]] = loudest, -loudest / 2
    peaks = with_peaks(source_at(write_wav(tmp_path / "a.wav", samples, 48_000)), silent).peaks
    expected = np.zeros(501)
    expected[[10, 31]] = top, top / 2
    assert peaks == pytest.approx(expected)


def test_hours_of_sound_get_no_more_than_about_a_million_peaks(monkeypatch):
    monkeypatch.setattr(sound, "peaks_of", lambda path, seconds, count, progress: np.ones(count, np.float32))
    assert len(with_peaks(Source(Path("long.wav"), 7200, True, 0), silent).peaks) == 1024 * 1024


@pytest.mark.parametrize(("offset", "first"), [(1.0, 0.41), (-1.0, 1.21)])
def test_the_pulse_is_counted_from_the_start_of_the_take_to_the_millisecond(tmp_path, offset, first):
    write_wav(tmp_path / "music.wav", music(100, 12, first=0.21))
    pulse, _ = pulse_in(source_at(tmp_path / "music.wav"), offset, 10, silent)
    assert (pulse.bpm, pulse.first_beat) == (pytest.approx(100, abs=0.3), pytest.approx(first, abs=0.02))
    assert (pulse.bpm, pulse.first_beat) == (round(pulse.bpm, 3), round(pulse.first_beat, 3))


@pytest.mark.parametrize(("offset", "seconds", "stretch"), [(2, 5, (2, 5)), (-2, 5, (0, 3)), (8, 5, (8, 2))])
def test_only_the_music_during_the_take_is_listened_to(monkeypatch, offset, seconds, stretch):
    asked = []

    def silence(path, start, length, progress):
        asked.append((start, length))
        return [np.zeros((48_000, 2), np.float32)]

    monkeypatch.setattr(sound, "stretch_of", silence)
    with pytest.raises(BuyofuError, match="No steady beat"):
        pulse_in(Source(Path("song.wav"), 10, True, 0), offset, seconds, silent)
    assert asked == [stretch]
