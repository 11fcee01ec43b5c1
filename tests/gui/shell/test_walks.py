"""Five pieces of work from start to end, as a new user does them: on real recordings where there are any."""

import os
from pathlib import Path

import pympi
import pytest
from pypdf import PdfReader

from buyofu_studio import read_motion, write_motion
from tests.support import dancers

NAMES = ("基本", "回る", "すれ違い")


@pytest.fixture
def recording(tmp_path):
    """A file of the real recordings, or else one of the demo's dancers in its place."""

    def find(name, stand_in):
        if os.environ.get("BUYOFU_DATA"):
            return Path(os.environ["BUYOFU_DATA"], name)
        path = tmp_path / "資料" / f"踊り {stand_in}.bvh"
        path.parent.mkdir(exist_ok=True)
        write_motion(dancers()[stand_in].motion.cut(0, 1400), path)
        return path

    return find


def test_review_a_salsa_name_three_steps_label_the_rest_and_export_to_elan(start, recording, tmp_path):
    studio = start(recording("dances/cmu_salsa_60_08.bvh.gz", 0))
    studio.look("1-opened")
    for name in NAMES:
        studio.name("C", name)
        studio.press("Return")
    proposed = set(studio.names)
    studio.press("Ctrl+T")
    studio.look("1-labelled")
    assert (studio.names[:3], studio.statuses[:4]) == (list(NAMES), "aaap")
    assert set(NAMES) < set(studio.names) <= proposed  # what is not recognised keeps its letter
    studio.choose("export_elan")
    studio.answer_file(tmp_path / "サルサ 1.eaf")
    annotations = sorted(pympi.Eaf(str(tmp_path / "サルサ 1.eaf")).get_annotation_data_for_tier("Whole body"))
    assert [annotation[2] for annotation in annotations] == studio.names


def test_blend_a_feminine_and_a_masculine_take_and_export(start, recording, tmp_path):
    files = [
        recording(f"style/dataset-2_walk_{style}_001.bvh.gz", n)
        for n, style in enumerate(("feminine", "masculine"))
    ]
    studio = start(*files)
    panel = studio.open_tab(studio.window.tools.blend)
    panel.sliders.sliders["ratio"].setFocus()
    studio.press(*["Right"] * 6, "Shift+Right")
    studio.look("2-blend")
    assert (panel.state.mix.ratio, panel.state.study.pair.alignment.warning) == (0.8, None)
    assert not any("walk" in side.name for side in panel.state.setup.sides)
    panel.export_button.click()
    studio.answer_file(tmp_path / "間.bvh")
    # Beyond halfway a blend has the second dancer's steps, and leaves out the first one's spare strides.
    assert len(read_motion(tmp_path / "間.bvh")) == len(panel.state.blend)
    assert len(panel.state.blend) == pytest.approx(len(read_motion(files[1])), rel=0.02)


def test_index_a_library_and_search_from_a_selection(start, recording):
    query = recording("library/02_01.bvh.gz", 0)
    recording("library/02_02.bvh.gz", 1)
    studio = start(query)
    tools = studio.window.tools
    studio.open_tab(tools.searches).setCurrentWidget(tools.folders)
    studio.look("3-empty")
    tools.folders.add_button.click()
    studio.answer_file(query.parent)
    assert tools.folders.contents.motions == len(list(query.parent.glob("*.bvh*")))
    studio.lanes.setFocus()
    studio.press("Ctrl+A", "Ctrl+Shift+F")
    studio.wait()
    studio.click_row(tools.library.grid, 1)
    studio.look("3-found")
    assert tools.library.hits[0].name == query.name
    assert studio.session.show is tools.library.preview


def test_generate_a_hand_sequence(start):
    studio = start()
    sequence = studio.open_tab(studio.window.tools.hands).sequence
    sequence.text.setFocus()
    sequence.text.selectAll()
    studio.type("グー　チョキ　three　パー")
    studio.press("Return")
    studio.wait()
    sequence.preview.clock.seek(sequence.gesture.labels[2][1] - 2)
    studio.look("4-hands")
    assert studio.window.stage.caption.text() == "three"


def test_compose_a_dance_and_print_its_score(start, tmp_path):
    studio = start()
    studio.name("F2", "掘って")
    panel = studio.open_tab(studio.window.tools.compose)
    studio.look("5-empty")
    panel.text.setFocus()
    studio.type("掘って B 掘って~ F*2")
    studio.press("Return")
    studio.look("5-score")
    panel.take_button.click()
    studio.wait()
    studio.press("Ctrl+P")
    studio.dialog().accept()
    studio.answer_file(tmp_path / "新作.pdf")
    assert studio.names == ["掘って", "B", "掘って", "F", "F"]
    assert sum(page.extract_text().count("掘って") for page in PdfReader(tmp_path / "新作.pdf").pages) == 2
