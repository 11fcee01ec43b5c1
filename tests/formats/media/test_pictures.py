from contextlib import closing
from unittest.mock import Mock

import numpy as np
import pytest

from buyofu_studio.formats.media import pictures
from buyofu_studio.formats.media.pictures import Pictures
from tests.formats.media.recordings import write_greys, write_levels
from tests.formats.text.files import refused
from tests.synthetic_media import number_in, write_numbered


def test_a_frame_is_shown_from_a_millisecond_before_its_time_until_the_next(tmp_path):
    shown = {-1: 0, 0.0985: 0, 0.0995: 1, 0.55: 5, 0.25: 2, 0.15: 1, 9: 7}
    with closing(Pictures(write_greys(tmp_path / "a.mkv", 8))) as video:
        assert {second: video.at(second, 40, 24)[0, 0, 0] for second in shown} == shown


@pytest.mark.parametrize(("second", "seeks"), [(1.05, False), (2.95, False), (3.05, True), (0.95, True)])
def test_playing_on_decodes_on_and_only_a_step_back_or_two_seconds_ahead_seeks(
    tmp_path, monkeypatch, second, seeks
):
    with closing(Pictures(write_greys(tmp_path / "a.mkv", 35))) as video:
        video.at(1, 40, 24)
        sought = Mock(wraps=pictures.frames_from)
        monkeypatch.setattr(pictures, "frames_from", sought)
        assert (video.at(second, 40, 24)[0, 0, 0], sought.called) == (int(10 * second), seeks)


@pytest.mark.parametrize(
    ("pixel_aspect", "room", "shape"),
    [
        (1, (99, 99), (24, 40)),
        (1, (20, 99), (12, 20)),
        (1, (99, 6), (6, 10)),
        (1, (1, 1), (2, 2)),
        (2, (40, 99), (12, 40)),
    ],
)
def test_a_picture_is_shrunk_to_fit_in_its_true_proportions_and_never_enlarged(
    tmp_path, pixel_aspect, room, shape
):
    with closing(Pictures(write_greys(tmp_path / "a.mov", 1, pixel_aspect=pixel_aspect))) as video:
        assert video.at(0, *room).shape == (*shape, 3)


def test_music_has_no_pictures(tmp_path):
    with refused(tmp_path / "a.mka", "no video in this file"):
        Pictures(write_levels(tmp_path / "a.mka", (0, 10, 0.5)))


def test_a_phone_held_upright_gives_an_upright_picture(tmp_path):
    path = write_numbered(tmp_path / "a.mp4", 10)
    data = bytearray(path.read_bytes())
    matrix = data.index(b"tkhd") + 44
    data[matrix : matrix + 20] = np.array(
        [0, 1 << 16, 0, -1 << 16, 0], ">i4"
    ).tobytes()  # a quarter clockwise
    path.write_bytes(data)
    with closing(Pictures(path)) as video:
        picture = video.at(5 / 25, 48, 500)
    assert picture.shape == (80, 48, 3)
    assert number_in(np.rot90(picture)) == 5
