from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import av
import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage

from buyofu_studio.drawing.choices import Extent, VideoChoices, View
from buyofu_studio.drawing.video import export_video, write_video
from buyofu_studio.errors import FileError
from buyofu_studio.formats.media.sound import stretch_of
from buyofu_studio.gui.shell.setup import choose_gl_platform
from buyofu_studio.progress import CancelledError
from buyofu_studio.project.commands.codes import rename_code
from buyofu_studio.project.items.media import Media, set_media
from tests.drawing.lessons import blue_lead, prepared
from tests.support import dancers, document_with, short_motion
from tests.synthetic_media import siren, siren_second, write_wav

SMALL = VideoChoices(size=(320, 180), view=View.FRONT)
BELOW_CAPTIONS = slice(30, None)


def frames_of(path):
    with av.open(path) as file:
        return np.array([frame.to_ndarray(format="rgb24") for frame in file.decode(video=0)], int)


@pytest.fixture
def film(qapp, tmp_path):
    choose_gl_platform(qapp)

    def frames(document, **choices):
        assert export_video(document, 1, tmp_path / "a.mp4", replace(SMALL, **choices)) == []
        return frames_of(tmp_path / "a.mp4")

    return frames


def test_the_exported_video_has_the_dance_its_captions_and_its_sound(qapp, tmp_path):
    document = document_with("AB", dancers()[0].motion.cut(0, 120))
    document = document.after(set_media(document, 1, Media(write_wav(tmp_path / "a.wav", siren(6)), 3)))
    assert export_video(document, 1, tmp_path / "踊り.mp4", VideoChoices(size=(480, 270))) == []
    with av.open(tmp_path / "踊り.mp4") as file:
        frames = [frame.to_ndarray(format="rgb24").astype(int) for frame in file.decode(video=0)]
    assert len(frames) == 60
    for number in (0, 29, 30, 59):
        colour = document.codes[document.tiers[1].at(2 * number).code].colour
        assert frames[number][20, 11] == pytest.approx(QColor(colour).getRgb()[:3], abs=20)
    assert (abs(frames[0] - frames[45])[60:].sum(axis=2) > 100).mean() > 0.003
    sound = np.concatenate(list(stretch_of(tmp_path / "踊り.mp4", 0.95, 0.1)))
    assert siren_second(sound[:, 0]) == pytest.approx(4, abs=0.01)
    with pytest.raises(FileError, match="one of the inputs"):
        export_video(document, 1, tmp_path / "a.wav", SMALL)
    (tmp_path / "a.wav").unlink()
    [warning] = export_video(document, 1, tmp_path / "踊り.mp4", VideoChoices(size=(161, 91)))
    assert "a.wav" in warning


def test_a_cancelled_video_leaves_the_old_file_alone(tmp_path):
    def frames():
        image = QImage(64, 48, QImage.Format.Format_RGB32)
        image.fill(0)
        yield from [image] * 80
        raise CancelledError

    (tmp_path / "out").mkdir()
    target = tmp_path / "out/a.mp4"
    target.write_text("old")
    with pytest.raises(CancelledError):
        write_video(frames(), 30, target)
    assert [path.read_text() for path in target.parent.iterdir()] == ["old"]


def test_a_slowed_selection_moves_smoothly_with_its_own_sound_at_the_same_pitch(film, tmp_path):
    document = document_with("AB", short_motion(240).at(np.arange(0, 240, 4.0), 15))
    document = document.after(set_media(document, 1, Media(write_wav(tmp_path / "a.wav", siren(8)), 1)))
    plain, slowed = film(document, extent=(30, 45)), film(document, extent=(30, 45), speed=0.5)
    assert (len(plain), len(slowed)) == (15, 60)
    assert (abs(slowed[40] - plain[10])[BELOW_CAPTIONS].sum(axis=2) > 150).mean() < 0.002
    assert all((abs(slowed[n + 1] - slowed[n]).sum(axis=2) > 40).any() for n in range(8, 16))
    sound = np.concatenate(list(stretch_of(tmp_path / "a.mp4", 0.95, 0.1)))
    assert siren_second(sound[:, 0]) == pytest.approx(1 + 2 + 0.5, abs=0.05)
    film(document, extent=(30, 32), music=False)
    with av.open(tmp_path / "a.mp4") as file:
        assert not file.streams.audio


def test_a_mirror_turns_the_dancer_round_and_not_the_words(film):
    front, mirrored, back = (
        film(prepared(), extent=(4, 6), **choices)[0]
        for choices in ({}, {"mirrored": True}, {"view": View.BACK})
    )
    assert [np.sign(blue_lead(image[BELOW_CAPTIONS])) for image in (front, mirrored, back)] == [1, -1, -1]
    name, words = np.s_[8:20, 8:40], np.s_[164:175, 10:60]
    assert max(abs(front[place] - mirrored[place]).mean() for place in (name, words)) < 8
    assert np.ptp(front[words], axis=2).mean() < 20 < front[words].std()


def test_each_code_gets_a_clip_under_a_safe_name(qapp, tmp_path):
    document = document_with("ABAC", short_motion(40))
    document = document.after(rename_code(document, 1, "../送り足?"))
    export_video(document, 1, tmp_path / "clips", replace(SMALL, extent=Extent.CODES))
    clips = sorted((tmp_path / "clips").iterdir())
    assert [clip.name for clip in clips] == ["01__送り足_.mp4", "02_B.mp4", "03_C.mp4"]
    assert [len(frames_of(clip)) for clip in clips] == [5, 5, 5]


def floor_share(image):
    """Only the lit stage has a floor of solid colour."""
    return (image[-40:, :, 0] > image[-40:, :, 2] + 25).mean()


def test_any_thread_draws_the_lit_figure(film):
    document = document_with("A", short_motion(4))
    here = film(document)[0]
    with ThreadPoolExecutor(1) as pool:
        assert (pool.submit(film, document).result()[0] == here).all()
    assert floor_share(here) > 0.8


def test_without_opengl_the_figure_is_flat(film, no_opengl):
    assert floor_share(film(document_with("A", short_motion(4)))[0]) < 0.2
