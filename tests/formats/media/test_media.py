from fractions import Fraction
from itertools import islice

import av
import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.media.opening import contents_of
from buyofu_studio.formats.media.pictures import Pictures
from buyofu_studio.formats.media.sound import RATE, at_speed, blocks_from, peaks_of, stretch_of
from tests.synthetic_media import number_in, siren, siren_second, write_numbered, write_wav

KINDS = {
    "phone.mp4": (Fraction(30_000, 1001), "h264", "aac"),
    "盆 踊り.mkv": (25, "h264", "flac"),
    "camcorder.m2ts": (25, "h264", "ac3"),
    "disc.mpg": (25, "mpeg2video", "mp2"),
    "old.avi": (25, "ffv1", "pcm_s16le"),
}


def written(folder, name):
    fps, codec, sound_codec = KINDS[name]
    return write_numbered(folder / name, 250, fps, codec, siren(8), sound_codec)


def heard(path, second, seconds=0.1):
    return np.concatenate(list(stretch_of(path, second, seconds)))[:, 0]


@pytest.mark.parametrize("name", KINDS)
def test_any_second_gives_its_own_picture_and_sound(tmp_path, name):
    path, fps = written(tmp_path, name), float(KINDS[name][0])
    assert contents_of(path).video_fps == pytest.approx(fps)
    pictures = Pictures(path)
    for number in [249, 0, 1, 2, 39, 40, 41, 40, 39, *np.random.default_rng(0).integers(250, size=20)]:
        assert number_in(pictures.at((number + 0.5) / fps, 160, 96)) == number
    pictures.close()
    with av.open(path) as file:  # some encoders start the sound early, with a lead-in of their own
        video = file.streams.video[0]
        lead_in = float(video.start_time * video.time_base) - file.start_time / av.time_base
    for second in (5.3, 0.05, 2.0):
        assert siren_second(heard(path, lead_in + second)) == pytest.approx(second + 0.05, abs=0.005)


def test_tags_in_a_local_code_page_do_not_keep_a_file_from_opening(tmp_path):
    path = write_wav(tmp_path / "siren.wav", siren(1))
    title = "盆踊り".encode("cp932") + bytes(2)
    tags = b"INFOINAM" + len(title).to_bytes(4, "little") + title
    chunks = path.read_bytes()[8:].replace(
        b"data", b"LIST" + len(tags).to_bytes(4, "little") + tags + b"data", 1
    )
    path.write_bytes(b"RIFF" + len(chunks).to_bytes(4, "little") + chunks)
    assert contents_of(path).seconds == pytest.approx(1)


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


@pytest.mark.parametrize("name", ["phone.mp4", "camcorder.m2ts", "盆 踊り.mkv"])
def test_damage_gives_a_result_or_our_own_error(tmp_path, name):
    path, random = written(tmp_path, name), np.random.default_rng(0)
    whole, outcomes = np.frombuffer(path.read_bytes(), np.uint8), set()
    for kept in [0, 100, len(whole) // 2, *[len(whole)] * 12]:
        damaged = whole.copy()
        damaged[random.integers(len(whole), size=60)] = random.integers(256, size=60)
        path.write_bytes(damaged[:kept].tobytes())
        try:
            contents = contents_of(path)
            assert not contents.has_sound or len(heard(path, 1, 1)) == RATE
            Pictures(path).at(3, 160, 96)
            outcomes.add("read")
        except FileError as error:
            assert error.path == path
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def test_a_phone_held_upright_gives_an_upright_picture(tmp_path):
    path = write_numbered(tmp_path / "a.mp4", 10)
    data = bytearray(path.read_bytes())
    matrix = data.index(b"tkhd") + 44
    data[matrix : matrix + 20] = np.array(
        [0, 1 << 16, 0, -1 << 16, 0], ">i4"
    ).tobytes()  # a quarter clockwise
    path.write_bytes(data)
    picture = Pictures(path).at(5 / 25, 500, 500)
    assert picture.shape == (160, 96, 3)
    assert number_in(np.rot90(picture)) == 5
