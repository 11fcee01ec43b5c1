from itertools import groupby, islice

import numpy as np
import pytest

from buyofu_studio.formats.media.sound import RATE, at_speed, blocks_from, frame_of, peaks_of, stretch_of
from tests.formats.media.recordings import heard, write_levels
from tests.synthetic_media import siren, siren_second, write_wav


def runs(samples):
    """Each run's length in milliseconds, and its level."""
    return [(len(list(run)) / 48, level) for level, run in groupby(samples.tolist())]


def test_sound_is_silent_before_and_after_its_file(tmp_path):
    path = write_wav(tmp_path / "siren.wav", siren(1))
    sound = heard(path, -0.5, 2)
    assert len(sound) == 2 * RATE
    assert np.flatnonzero(sound)[[0, -1]] / RATE == pytest.approx([0.5, 1.5], abs=0.002)
    assert not heard(path, 50).any()


@pytest.mark.parametrize("speed", [0.1, 0.75, 4])
def test_speed_keeps_the_pitch(tmp_path, speed):
    blocks = at_speed(blocks_from(write_wav(tmp_path / "siren.wav", siren(8)), 1), speed)
    sound = np.concatenate(list(islice(blocks, 100)))[RATE - 2000 : RATE + 2000, 0]
    assert siren_second(sound) == pytest.approx(1 + speed, abs=0.06 * max(speed, 1))


def test_peaks_show_a_click_where_it_is(tmp_path):
    sound = np.zeros(32_000)
    sound[24_080] = 1
    assert peaks_of(write_wav(tmp_path / "click.wav", sound), 2, 200).argmax() == 150


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        (120, [(100, 0.5), (100, 0.25), (50, 0)]),
        (80, [(100, 0.5), (100, 0.25), (50, 0)]),
        (121, [(100, 0.5), (21, 0), (100, 0.25), (29, 0)]),
        (79, [(100, 0.5), (79, 0.25), (71, 0)]),
        (149, [(100, 0.5), (49, 0), (100, 0.25), (1, 0)]),
    ],
)
def test_a_stamp_within_20_ms_is_rounding_and_one_further_off_is_a_gap_or_an_overlap(
    tmp_path, start, expected
):
    path = write_levels(tmp_path / "a.mka", (0, 100, 0.5), (start, 100, 0.25))
    assert runs(heard(path, 0, 0.25)) == expected


@pytest.mark.parametrize("first", [-1025, -1, 0, 1, 14_000])
def test_sound_begins_at_the_very_sample_asked_for(tmp_path, first):
    samples = (1 + np.arange(24_000)) / 32_000
    path = write_wav(tmp_path / "ramp.wav", samples, 48_000)
    blocks = list(stretch_of(path, first / 48_000, 0.05))
    whole = heard(path, 0, 0.5)
    assert np.concatenate(blocks).tolist() == [
        [whole[n] if n >= 0 else 0] * 2 for n in range(first, first + 2400)
    ]


def test_a_single_sample_can_be_asked_for(tmp_path):
    assert heard(write_levels(tmp_path / "a.mka", (0, 10, 0.5)), 0, 1 / 48_000).tolist() == [0.5]


def test_samples_that_are_no_numbers_are_silence(tmp_path):
    path = write_levels(
        tmp_path / "a.mka", (0, 10, np.nan), (10, 10, np.inf), (20, 10, -np.inf), (30, 10, 0.5)
    )
    assert runs(heard(path, 0, 0.04)) == [(30, 0), (10, 0.5)]


def test_at_its_own_speed_sound_is_left_untouched():
    blocks = [np.ones((3, 2), np.float32)]
    assert next(at_speed(iter(blocks), 1)) is blocks[0]


def test_a_peak_is_the_loudest_sample_of_either_sign_in_either_channel(monkeypatch):
    blocks = np.zeros((2, 6, 2), np.float32)
    blocks[0, 1], blocks[0, 2], blocks[1, 0], blocks[1, 5] = (0.25, -0.5), (0.125, 0), (-0.75, 0.25), (0, 1)
    monkeypatch.setattr("buyofu_studio.formats.media.sound.stretch_of", lambda *_: blocks)
    assert peaks_of(None, 12 / 48_000, 4).tolist() == [0.5, 0, 0.75, 1]


def test_a_frame_holds_its_samples_interleaved_at_48_khz():
    frame = frame_of(np.array([[1, 2], [3, 4], [5, 6]]))
    assert (frame.to_ndarray().tolist(), frame.samples, frame.sample_rate) == (
        [[1, 2, 3, 4, 5, 6]],
        3,
        48_000,
    )
