import threading
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from scipy.spatial.transform import Rotation

from buyofu_studio.drawing.stage.artists import artist
from buyofu_studio.motion import Motion
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.project.storage.store import Store
from tests.gui.driver import pixels
from tests.support import document_with, short_motion


def sides(image):
    """Where the blue left limbs and the orange right limbs are."""
    red, _, blue = np.moveaxis(image, -1, 0)
    return blue - red > 50, red - blue > 70


def figure(image):
    return np.logical_or(*sides(image))


def overlap(a, b):
    return (a & b).sum() / (a | b).sum()


def test_the_figure_is_drawn_fills_the_view_and_moves(studio):
    first = figure(studio.stage_pixels())
    assert np.ptp(np.nonzero(first)[0]) > 0.5 * len(first)
    studio.press("Alt+Right", "Shift+Right")
    assert overlap(figure(studio.stage_pixels()), first) < 0.7


def test_the_dancers_left_is_blue(studio):
    for key, left_is_on_our_right in (("Ctrl+2", True), ("Ctrl+4", False)):
        studio.press(key)
        left, right = (np.nonzero(mask)[1].mean() for mask in sides(studio.stage_pixels()))
        assert (left > right) == left_is_on_our_right


def test_other_units_and_another_up_axis_look_the_same(start, tmp_path):
    motion = short_motion()
    tilt = Rotation.from_euler("x", 90, degrees=True).as_quat().astype(np.float32)
    rotations = motion.rotations.copy()
    rotations[:, 0] = quaternions.multiply(tilt, rotations[:, 0])
    skeleton = replace(
        motion.skeleton, offsets=motion.skeleton.offsets / 100, tip_offsets=motion.skeleton.tip_offsets / 100
    )
    z_up = Motion(skeleton, motion.fps, quaternions.rotate(tilt, motion.translations) / 100, rotations)
    pictures = []
    for name, form in (("y", motion), ("z", z_up)):
        Store.create(tmp_path / f"{name}.buyofu", document_with(motion=form)).close()
        pictures.append(figure(start(tmp_path / f"{name}.buyofu").stage_pixels()))
    assert overlap(*pictures) > 0.95


@pytest.mark.parametrize("button", [Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton])
def test_the_mouse_orbits_and_pans_and_a_preset_comes_back(studio, button):
    before = figure(studio.stage_pixels())
    studio.drag(QPoint(100, 200), QPoint(250, 220), studio.window.stage.view, button)
    assert overlap(figure(studio.stage_pixels()), before) < 0.6
    studio.press("Ctrl+1")
    assert overlap(figure(studio.stage_pixels()), before) > 0.99


def test_following_keeps_the_dancer_in_the_middle(studio):
    studio.press("End")
    mask = figure(studio.stage_pixels())
    assert np.nonzero(mask)[1].mean() == pytest.approx(mask.shape[1] / 2, rel=0.15)
    studio.press("F")
    assert overlap(figure(studio.stage_pixels()), mask) < 0.6


def test_either_hand_has_a_close_up(studio):
    def corner():
        return [mask[-200:, -200:].sum() for mask in sides(studio.stage_pixels())]

    assert corner() == [0, 0]
    studio.press("H")
    assert corner()[0] > 1000 > corner()[1]
    studio.press("Shift+H")
    assert corner()[1] > 1000 > corner()[0]


def test_trails_and_the_dark_theme_show(studio):
    studio.press("Alt+Right", "Shift+Right")
    with_trails = studio.stage_pixels()
    studio.press("W")
    assert figure(studio.stage_pixels()).sum() < figure(with_trails).sum()
    studio.window.themes["dark"].trigger()
    assert studio.stage_pixels().mean() < with_trails.mean() / 2


def test_every_real_rig_is_drawn(start, data):
    files = sorted(
        path.with_name(path.name.split(".")[0]) for path in (data / "formats" / "bvh").glob("*.expected.json")
    )
    studio = start(*(next(file.parent.glob(f"{file.name}.[bB]*")) for file in files))
    assert len(studio.session.document.takes) == len(files)
    for _ in files:
        shown = studio.stage_pixels()
        studio.press("Ctrl+3")
        assert (abs(studio.stage_pixels() - shown).sum(axis=2) > 90).sum() > 100, studio.session.take.name
        studio.press("Ctrl+PgDown")


@pytest.fixture
def slow_artist(studio, monkeypatch):
    """Records what it is asked to draw, and draws only once it `may_draw`."""
    studio.stage_pixels()
    slow, draw = SimpleNamespace(shots=[], may_draw=threading.Event()), artist().draw

    def draw_when_allowed(shot):
        slow.shots.append(shot)
        assert slow.may_draw.wait(30)
        return draw(shot)

    monkeypatch.setattr(artist(), "draw", draw_when_allowed)
    yield slow
    slow.may_draw.set()


def test_the_review_goes_on_while_a_picture_is_drawn_and_the_stage_then_catches_up(studio, slow_artist):
    view = studio.window.stage.view
    before = figure(pixels(view.grab().toImage()))
    for _ in range(3):
        studio.press("Return")
        studio.wait()
    assert (studio.statuses, len(slow_artist.shots)) == ("aaappp", 1)
    assert overlap(figure(pixels(view.grab().toImage())), before) > 0.99
    slow_artist.may_draw.set()
    assert overlap(figure(studio.stage_pixels()), before) < 0.7


def test_a_resized_stage_is_drawn_again_to_fill_its_room(studio):
    before = studio.stage_pixels()
    studio.window.resize(1200, 700)
    studio.wait()
    assert len(studio.stage_pixels()) < len(before)
