import shutil
import sys
import time
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from buyofu_studio.formats.media.backend import backend_problem
from buyofu_studio.formats.media.sound import RATE
from buyofu_studio.gui.media.aligning import Aligner
from buyofu_studio.project.items.media import Media, media_of
from tests.gui.driver import pixels
from tests.synthetic_media import music, number_in, siren, siren_second, write_numbered, write_wav


class Device:
    """A sound card that plays in real time, and keeps each piece with the moment at which it is heard."""

    latency = 0.05

    def __init__(self):
        self.heard, self.outputs, self._end = [], [{"max_output_channels": 2}], 0
        self.list_outputs()

    def list_outputs(self):
        """As PortAudio does, only when it starts."""
        self.listed = list(self.outputs)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        pass

    def write(self, piece):
        start = max(self._end, time.monotonic())
        self.heard.append((start, piece[:, 0]))
        self._end = start + len(piece) / RATE
        time.sleep(max(self._end - self.latency - time.monotonic(), 0))

    def siren_now(self):
        now = time.monotonic()
        pieces = [piece for start, piece in self.heard if abs(start - now) < 0.02 and piece.any()]
        return siren_second(np.concatenate(pieces)) if pieces else np.inf


@pytest.fixture(autouse=True)
def device(monkeypatch):
    device = Device()
    module = SimpleNamespace(
        _initialize=device.list_outputs,
        _terminate=lambda: None,
        query_devices=lambda: device.listed,
        OutputStream=lambda *_, **__: device,
        PortAudioError=OSError,
    )
    monkeypatch.setitem(sys.modules, "sounddevice", module)
    return device


def settle(studio):
    studio.wait()
    studio.qtbot.waitUntil(lambda: not studio.window.media.playback.is_busy)


def attach(studio, path, offset=0.0):
    studio.window.media.attach(path, offset)
    settle(studio)


def attached(studio):
    return media_of(studio.session.document, studio.session.take.id)


def shown_number(studio):
    settle(studio)
    return number_in(pixels(studio.window.media.video.grab().toImage()))


def test_the_video_shows_the_playheads_frame_after_seeks_and_loops(studio, tmp_path, qtbot):
    attach(studio, write_numbered(tmp_path / "稽古.mp4", 400), offset=1.5)
    clock = studio.session.clock

    def due():
        return int((clock.frame / clock.fps + 1.5) * 25 + 1e-6)

    for frame in (600, 3, 719, 0, 300, 299, 290, 310):
        studio.click(studio.on_curve(frame))
        assert shown_number(studio) == due()
    clock.loops = True
    for speed in (1.0, 2.0):
        clock.set_speed(speed)
        clock.play((200, 230))
        dues, numbers = [due()], []
        while (np.diff(dues) < 0).sum() < 2:
            with qtbot.waitSignal(clock.moved):
                pass
            dues.append(due())
            numbers.append(number_in(pixels(studio.window.media.video.grab().toImage())))
        assert len(set(numbers) & set(dues)) > 1  # the picture moves during play, not only after it
        clock.pause()
        assert shown_number(studio) == due()


def test_the_sound_follows_seeks_speed_loops_and_mute(studio, tmp_path, device, qtbot):
    attach(studio, write_wav(tmp_path / "siren.wav", siren(16)), offset=2)
    clock = studio.session.clock
    clock.loops = True
    for speed, passage in ((1.0, (300, 420)), (0.25, (60, 90)), (2.0, (600, 660))):
        clock.set_speed(speed)
        clock.play(passage)
        QTest.qWait(600)
        qtbot.waitUntil(lambda: abs(device.siren_now() - 2 - clock.frame / clock.fps) < 0.08)
    studio.choose("mute_media")
    qtbot.waitUntil(lambda: device.siren_now() == np.inf)
    assert clock.is_playing
    clock.pause()
    studio.choose("mute_media")
    device.heard.clear()
    clock.seek(180)
    qtbot.waitUntil(lambda: sum(piece.any() for _, piece in device.heard) > 5)
    assert siren_second(np.concatenate([piece for _, piece in device.heard if piece.any()])) == pytest.approx(
        5, abs=0.1
    )


def test_attaching_lining_up_and_detaching_all_undo(studio, tmp_path):
    path, media = write_numbered(tmp_path / "稽古.mp4", 250, sound=siren(10)), studio.window.media
    studio.choose("attach_media")
    studio.answer_file(path)
    settle(studio)
    assert media.video.isVisible() and media.playback.lane.isVisible()
    studio.session.clock.seek(120)
    studio.choose("align_media")
    aligner = studio.dialog().findChild(Aligner)
    studio.click(QPoint(aligner.whole.width() // 2, 10), widget=aligner.whole)
    studio.press("Right", "Right", "Return")
    offset = attached(studio).offset
    assert offset == pytest.approx(5 + 2 / 25 - 2, abs=0.03)
    assert shown_number(studio) == pytest.approx(127, abs=1)
    studio.choose("align_media")
    field = studio.dialog().findChild(Aligner).offset
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, "-1.2")
    studio.press("Return")
    assert shown_number(studio) == 20
    studio.choose("detach_media")
    assert not media.video.isVisible() and not media.playback.lane.isVisible()
    for earlier in (Media(path, -1.2), Media(path, offset), Media(path), None):
        studio.choose("undo")
        settle(studio)
        assert attached(studio) == earlier
        assert media.video.isVisible() == bool(earlier)


def test_the_waveform_shows_a_clap_under_its_frame(studio, tmp_path):
    sound = np.zeros(15 * 16_000)
    sound[7 * 16_000 :][:50] = 1
    attach(studio, write_wav(tmp_path / "clap.wav", sound), offset=2)
    lane = studio.window.media.playback.lane
    row = pixels(lane.grab().toImage())[6, 200:]
    assert 200 + abs(row - row[0]).sum(axis=1).argmax() == pytest.approx(studio.lanes.scale.x(300), abs=1.5)
    assert not studio.window.media.video.isVisible()


@pytest.mark.parametrize("offset", [3.1, -2.3])
def test_the_musics_beats_become_the_grid(studio, tmp_path, offset):
    attach(studio, write_wav(tmp_path / "音頭.wav", music(96, 20, first=0.3, noise=0.2)), offset)
    studio.choose("media_beats")
    studio.wait()
    for beat in 0.3 + np.arange(6, 15) * 60 / 96 - offset:
        assert studio.session.pulse.nearest_beat(beat) == pytest.approx(beat, abs=0.02)
    assert studio.session.pulse.bpm == pytest.approx(96, abs=0.3)
    studio.choose("undo")
    assert studio.session.pulse is None


def test_a_moved_file_is_found_beside_the_project_or_relinked(studio, start, tmp_path):
    (tmp_path / "films").mkdir()
    attach(studio, write_numbered(tmp_path / "films/a.mp4", 50), offset=1)
    project, moved = studio.session.project.path, tmp_path / "moved"
    studio.window.close()
    moved.mkdir()
    for path in (project, tmp_path / "films"):
        shutil.move(path, moved)
    studio = start(moved / project.name)
    assert shown_number(studio) == 25
    studio.window.close()
    (moved / "films/a.mp4").rename(tmp_path / "b.mp4")
    studio = start(moved / project.name)
    settle(studio)
    assert "no longer at" in studio.messages
    studio.window.banner.remedy_button.click()
    studio.answer_file(tmp_path / "b.mp4")
    assert shown_number(studio) == 25
    assert "no longer at" not in studio.messages


def test_what_is_missing_is_said(studio, tmp_path, device, monkeypatch, qtbot):
    assert backend_problem() == ""
    studio.choose("align_media")
    assert "no music or video" in studio.messages
    (tmp_path / "notes.mp4").write_text("not a video")
    attach(studio, tmp_path / "notes.mp4")
    assert "notes.mp4: this cannot be read" in studio.messages
    assert attached(studio) is None
    device.outputs.clear()
    attach(studio, write_wav(tmp_path / "a.wav", siren(1)))
    studio.session.clock.play()
    qtbot.waitUntil(lambda: "no sound device" in studio.messages)
    assert studio.session.clock.is_playing
    monkeypatch.setitem(sys.modules, "av", None)
    attach(studio, tmp_path / "a.wav")
    assert "buyofu-studio[media]" in backend_problem()
    assert backend_problem() in studio.messages


def test_a_speaker_that_is_connected_later_is_found(studio, device, qtbot, tmp_path):
    speaker = device.outputs.pop()
    device.list_outputs()
    attach(studio, write_wav(tmp_path / "a.wav", siren(8)))
    studio.session.clock.play()
    qtbot.waitUntil(studio.window.commands["mute_media"].isChecked)
    device.outputs.append(speaker)
    studio.choose("mute_media")
    qtbot.waitUntil(lambda: any(piece.any() for _, piece in device.heard))
