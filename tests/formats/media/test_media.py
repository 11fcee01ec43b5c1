from fractions import Fraction

import av
import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.media.opening import contents_of
from buyofu_studio.formats.media.pictures import Pictures
from buyofu_studio.formats.media.sound import RATE
from tests.formats.media.recordings import heard
from tests.synthetic_media import number_in, siren, siren_second, write_numbered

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
