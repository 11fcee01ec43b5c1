"""Lessons, sheets and videos, from the window."""

import av
import pytest
from pypdf import PdfReader

from buyofu_studio.drawing.choices import Extent, Paper, View
from buyofu_studio.gui.files.handout_forms import PageForm, SheetForm, VideoForm
from buyofu_studio.gui.files.sheet_preview import SheetPreview
from buyofu_studio.project.items.media import Media, set_media
from buyofu_studio.project.storage.store import Store
from tests.drawing.lessons import blue_lead, prepared
from tests.gui.driver import pixels
from tests.support import document_with, short_motion
from tests.synthetic_media import siren, write_wav


@pytest.fixture
def open_project(start, tmp_path):
    def opened(document):
        Store.create(tmp_path / "a.buyofu", document).close()
        return start(tmp_path / "a.buyofu")

    return opened


def test_a_lesson_has_music_only_when_the_teacher_ticks_it(open_project, tmp_path):
    document = document_with("AB", short_motion())
    studio = open_project(
        document.after(set_media(document, 1, Media(write_wav(tmp_path / "a.wav", siren(3)))))
    )
    for name, ticks in (("silent", False), ("sung", True)):
        studio.choose("export_lesson")
        form = studio.dialog().findChild(PageForm)
        assert not form.blend.isEnabled()
        if ticks:
            form.music.click()
        studio.press("Ctrl+Return")
        studio.answer_file(tmp_path / name)
        assert ('"music":null' in (tmp_path / f"{name}.html").read_text("utf-8")) != ticks
    assert "Exported to" in studio.messages


def test_the_preview_follows_the_choices_and_is_what_is_printed(open_project, tmp_path):
    studio = open_project(prepared())
    studio.press("Ctrl+P")
    dialog = studio.dialog()
    form, preview = dialog.findChild(SheetForm), dialog.findChild(SheetPreview)
    studio.wait()
    assert (form.extent.value, preview.status.text()) == (Extent.TURN, "Page 1 of 2")
    first = preview.page.image
    preview.next.click()
    studio.wait()
    assert (preview.status.text(), preview.next.isEnabled()) == ("Page 2 of 2", False)
    assert preview.page.image != first
    form.extent.pick(studio.session.stretch)
    form.view.pick(View.BACK)
    form.paper.pick(Paper.A3)
    studio.wait()
    assert preview.status.text() == "Page 1 of 1"
    opening_pose = (slice(120, 430), slice(490, 630))
    assert blue_lead(pixels(first)[opening_pose]) > 0 > blue_lead(pixels(preview.page.image)[opening_pose])
    studio.press("Ctrl+Return")
    studio.answer_file(tmp_path / "譜.pdf")
    [page] = PdfReader(tmp_path / "譜.pdf").pages
    assert page.mediabox.width == 842
    assert "1 開いて (hiraite)" in " ".join(page.extract_text().split())
    studio.press("Ctrl+P")
    studio.dialog().reject()  # while the page is still being drawn
    studio.wait()
    assert not studio.window.banner.messages


def test_a_video_is_of_the_marked_range_and_clips_go_to_a_folder(open_project, tmp_path):
    studio = open_project(document_with("AB", short_motion(8)))
    studio.session.mark((2, 6))
    studio.choose("export_video")
    studio.dialog().findChild(VideoForm).speed.pick(0.5)
    studio.press("Ctrl+Return")
    studio.answer_file(tmp_path / "stage.mp4")
    with av.open(tmp_path / "stage.mp4") as file:
        frames = [frame.to_ndarray(format="rgb24").astype(int) for frame in file.decode(video=0)]
    assert len(frames) == 4
    assert (frames[0][-40:, :, 0] > frames[0][-40:, :, 2] + 25).mean() > 0.8  # the lit stage's floor
    assert blue_lead(studio.stage_pixels()) > 0  # the window still draws its own
    studio.choose("export_video")
    studio.dialog().findChild(VideoForm).extent.pick(Extent.CODES)
    studio.press("Ctrl+Return")
    (tmp_path / "clips").mkdir()
    studio.answer_file(tmp_path / "clips")
    assert sorted(clip.name for clip in (tmp_path / "clips").iterdir()) == ["01_A.mp4", "02_B.mp4"]
