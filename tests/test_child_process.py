import sys

import pytest

from buyofu_studio.child_process import child_command, divert_if_child


def as_bundled_child(monkeypatch, *words):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "argv", child_command(*words))
    with pytest.raises(SystemExit) as ending:
        divert_if_child()
    return ending.value.code


def test_a_bundled_child_runs_our_module_with_its_arguments(monkeypatch, capsys):
    assert not as_bundled_child(monkeypatch, "buyofu_studio.cli", "segment", "--help")
    assert "Cut motions into segments" in capsys.readouterr().out


def test_a_bundled_child_runs_no_other_module(monkeypatch):
    assert "takes a module of buyofu_studio" in as_bundled_child(monkeypatch, "this")
