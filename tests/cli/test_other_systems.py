"""Exports on a computer that lacks fonts, and for ELAN on one whose folders have Japanese names."""

import os
import subprocess
import sys

import pytest

from buyofu_studio.drawing import fonts
from buyofu_studio.project.storage.store import Store
from tests.support import document_with


@pytest.fixture
def project(tmp_path):
    Store.create(tmp_path / "dance.buyofu", document_with("AB", name="盆踊り.bvh")).close()
    return tmp_path / "dance.buyofu"


@pytest.mark.skipif(sys.platform != "linux", reason="only fontconfig can be told to find no fonts")
def test_with_no_font_a_score_is_refused_and_not_written_blank(project, tmp_path):
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    command = [sys.executable, "-m", "buyofu_studio.cli", "export", project, "-o", tmp_path / "score.pdf"]
    bare = os.environ | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    outcome = subprocess.run(command, env=bare, capture_output=True, text=True)
    assert (outcome.returncode, "has no font" in outcome.stderr) == (1, True)
    assert not (tmp_path / "score.pdf").exists()


def test_letters_that_no_font_has_are_named(qapp):
    assert fonts.font_warning(["Bon odori", "盆踊り\n"]) == ""
    assert "letters \U00018b00," in fonts.font_warning(["盆踊り \U00018b00"])  # Khitan small script


def test_on_windows_a_command_draws_with_the_platform_that_has_fonts(monkeypatch):
    class Application(list):
        instance = staticmethod(lambda: None)

    monkeypatch.setattr(fonts, "QApplication", Application)
    monkeypatch.setattr(fonts, "sys", type("sys", (), {"platform": "win32"}))
    assert fonts.windowless_application()[-2:] == ["-platform", "windows"]


@pytest.mark.parametrize(
    ("target", "is_warned"), [("a/a.eaf", False), ("a/盆.eaf", True), ("盆/a.eaf", True)]
)
def test_an_export_whose_curve_elan_would_drop_says_so(buyofu, project, tmp_path, target, is_warned):
    (tmp_path / target).parent.mkdir()
    outcome = buyofu("export", project, "-o", tmp_path / target)
    assert (outcome.status, "ELAN may not show the curve" in outcome.err) == (0, is_warned)
