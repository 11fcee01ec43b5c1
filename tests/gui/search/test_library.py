import shutil
import wave

import pytest

from buyofu_studio import write_motion
from buyofu_studio.archive.library import indexing
from buyofu_studio.gui.search.som_surface import SurfaceView
from buyofu_studio.gui.session.library_file import library_path
from buyofu_studio.notation import edits
from buyofu_studio.project.commands import codes, takes
from buyofu_studio.project.document import Change
from buyofu_studio.project.items.media import Media, media_of, set_media
from buyofu_studio.project.storage.store import Store
from tests.gui.driver import pixels
from tests.support import dancers, demo_document, document_with


@pytest.fixture
def indexed(studio, tmp_path):
    """The man's first twelve steps as a file each, a project with the woman's dance, and a broken file."""
    archive, man, tools = tmp_path / "資料 室", dancers()[1], studio.window.tools
    archive.mkdir()
    for number, (start, end, name) in enumerate(man.steps[:12]):
        write_motion(man.motion.cut(start, end), archive / f"{name} {number}.bvh")
    (archive / "broken.bvh").write_text("HIERARCHY")
    Store.create(archive / "whole.buyofu", demo_document(24)).close()
    studio.open_tab(tools.searches).setCurrentWidget(tools.folders)
    tools.folders.add_button.click()
    studio.answer_file(archive)
    studio.archive, studio.panel = archive, tools.library
    return studio


def test_a_folder_is_indexed_searched_from_a_selection_and_a_result_opened(indexed):
    folders, panel, grid = indexed.window.tools.folders, indexed.panel, indexed.panel.grid
    assert (folders.contents.motions, [path.name for path, _ in folders.failures.rows]) == (
        14,
        ["broken.bvh"],
    )
    start, end, name = dancers()[0].steps[2]
    indexed.session.mark((start, end))
    indexed.press("Ctrl+Shift+F")
    indexed.wait()
    files = [hit for hit in panel.hits if hit.take is None]
    assert files[0].name.startswith(name)
    inside = next(hit for hit in panel.hits if hit.take == dancers()[1].name)
    assert any(
        n == name and abs(a - inside.start) < 40 and abs(b - inside.end) < 40
        for a, b, n in dancers()[1].steps
    )

    alone = indexed.stage_pixels()
    indexed.click_row(grid, panel.hits.index(inside))
    indexed.wait()
    assert indexed.session.show is panel.preview and (indexed.stage_pixels() != alone).any()
    panel.open_button.click()
    indexed.wait()
    assert (indexed.session.take.name, indexed.session.marked) == (inside.name, (inside.start, inside.end))

    assert len({clip.badge for clip in grid.clips[:8]}) >= 7
    shown = len(grid.clips)
    panel.threshold.setValue(100)
    assert len(grid.clips) < shown
    panel.threshold.setValue(0)
    before = [hit.id for hit in panel.hits]
    grid.show_selection([panel.hits.index(files[0])])
    panel.wrong_button.click()
    indexed.wait()
    assert [hit.id for hit in panel.hits] != before

    panel.surface_button.click()
    indexed.wait()
    assert pixels(indexed.dialog().findChild(SurfaceView).grab().toImage()).std() > 10


def test_codes_are_found_in_indexed_projects_and_a_moved_folder_is_relinked(indexed, tmp_path):
    tools, steps = indexed.window.tools, dancers()[0].steps
    shutil.move(indexed.archive, tmp_path / "moved")
    tools.folders.look()
    indexed.wait()
    tools.folders.relink_button.click()
    indexed.answer_file(tmp_path / "moved")
    assert tools.folders.contents.folders == ((tmp_path / "moved", True),)
    tools.searches.setCurrentWidget(indexed.panel)
    indexed.panel.codes.setFocus()
    indexed.type(f"{steps[1][2]}　{steps[2][2]}")
    indexed.press("Return")
    indexed.wait()
    assert [(hit.start, hit.end) for hit in indexed.panel.hits] == [
        (steps[n][0], steps[n + 1][1]) for n in (1, 7, 13, 19)
    ]


def test_a_hit_found_by_its_catalogue_opens_with_its_names_notes_and_music(studio, tmp_path):
    archive, tools = tmp_path / "archive", studio.window.tools
    archive.mkdir()
    other = document_with("AB", dancers()[1].motion.cut(0, 300), "man.bvh")
    other = other.after(codes.rename_code(other, 1, "送り足"))
    other = other.after(Change("", {1: edits.annotate(other.tiers[1].segments[0], "低く")}))
    other = other.after(takes.catalogue_takes(other, {1: {"dance": "音頭", "region": "秋田"}}))
    other = other.after(set_media(other, 1, Media(tmp_path / "where it was" / "song.wav", 1.5)))
    Store.create(archive / "other.buyofu", other).close()
    with wave.open(str(archive / "song.wav"), "wb") as song:
        song.setparams((1, 2, 8000, 0, "NONE", ""))
        song.writeframes(bytes(16000))
    indexing.index(library_path(), [archive], jobs=1)
    studio.open_tab(tools.searches).setCurrentWidget(tools.library)
    tools.library.codes.setText("秋田 音頭")
    tools.library.search_button.click()
    studio.wait()
    for _ in range(2):
        tools.library.grid.show_selection([0])
        tools.library.open_button.click()
        studio.wait()
    document, take = studio.session.document, studio.session.take
    assert (studio.names, studio.segments[0].note, len(document.tiers)) == (["送り足", "D"], "低く", 2)
    assert (take.catalogue["dance"], media_of(document, take.id)) == (
        "音頭",
        Media(archive / "song.wav", 1.5),
    )
