import gzip
import json
from dataclasses import replace
from functools import reduce
from operator import getitem
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.synthesis.gesture.generating import generate
from buyofu_studio.synthesis.gesture.model_file import load_model, save_model
from buyofu_studio.synthesis.gesture.shapes import parse_sequence
from tests.synthesis.gesture.models import FIST, label, telltale
from tests.synthesis.gestures import POSES

RELEASED = Path(__file__).parents[1] / "version_1.buyofuhmm"
MODEL = telltale([FIST, label("flat", "|||||", count=7, is_held=False, before=0)], ("ring", None, "ring"))


def rock_three(path):
    return generate(load_model(path), parse_sequence("rock three"), natural=False).channels.values


def fields_of(path):
    return json.loads(gzip.decompress(path.read_bytes()))


def written(fields, path):
    path.write_bytes(gzip.compress(json.dumps(fields).encode()))
    return path


@pytest.fixture
def saved(tmp_path):
    save_model(MODEL, tmp_path / "手.buyofuhmm")
    return tmp_path / "手.buyofuhmm"


def edited(path, place, value):
    """With `value` at a place such as "labels/0/count"."""
    fields = fields_of(path)
    *outer, last = (int(key) if key.isdigit() else key for key in place.split("/"))
    reduce(getitem, outer, fields)[last] = value
    return written(fields, path)


def test_a_model_comes_back_as_it_was_saved(saved):
    save_model(replace(MODEL, warnings=("rough",), as_published=True), saved)
    model = load_model(saved)
    assert (model.shapes, model.labels) == (MODEL.shapes, MODEL.labels)
    assert (model.warnings, model.as_published) == (("rough",), True)
    np.testing.assert_equal(vars(model.layout), vars(MODEL.layout))
    np.testing.assert_equal(vars(model.tied.durations), vars(MODEL.tied.durations))
    contexts = [(0, 1, -1), (1, 0, 1)]
    np.testing.assert_equal(model.tied.states_of(contexts), MODEL.tied.states_of(contexts))
    assert list(saved.parent.iterdir()) == [saved]


def test_the_file_names_its_format_and_carries_no_time_of_saving(saved):
    assert (fields_of(saved)["format"], fields_of(saved)["version"]) == ("buyofu-gesture-model", 1)
    assert saved.read_bytes()[4:8] == bytes(4)


def test_the_released_file_still_opens():
    assert rock_three(RELEASED)[-1] == pytest.approx(POSES["three"], abs=3)


def test_a_file_from_before_the_switch_was_not_trained_as_published(saved):
    fields = fields_of(saved)
    del fields["as_published"]
    assert not load_model(written(fields, saved)).as_published


def test_a_missing_folder_is_reported_with_the_file(tmp_path):
    for work in (lambda path: save_model(MODEL, path), load_model):
        with pytest.raises(FileError, match=r"hand\.buyofuhmm") as refusal:
            work(tmp_path / "gone" / "hand.buyofuhmm")
        assert "damaged" not in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a gesture model"),
        (b"time,label", "not a gesture model"),
        (RELEASED.read_bytes()[:-40], "damaged"),
        (gzip.compress(b'{"format": "buyofu-gesture-model", "version": 2}', mtime=0), "newer"),
    ],
    ids=["empty", "table", "cut short", "newer"],
)
def test_other_files_are_refused(tmp_path, content, message):
    (tmp_path / "model").write_bytes(content)
    with pytest.raises(FileError, match=message):
        load_model(tmp_path / "model")


@pytest.mark.parametrize(
    ("place", "sound", "damaged"),
    [
        ("format", "buyofu-gesture-model", "buyofu-library"),
        ("fps", 0.5, 0),
        ("fps", 99_999, 100_000),
        ("are_angles", True, 1),
        ("channels/1/1", None, "toe"),
        ("warnings", ["rough"], "rough"),
        ("labels/0/usual_before", 1, 2),
        ("labels/0/usual_after", -1, -2),
        ("labels/0/shape/fingers/0", "spread", "curled"),
        ("outputs/0/4/means/0/0/1", -1e39, -1e41),
        ("outputs/0/4/means/0/0/1", 0, float("nan")),
        ("outputs/0/4/variances/0/0/1", 1e-39, 1e-41),
        ("outputs/0/4/variances", np.ones((3, 3, 2)).tolist(), np.ones((2, 3, 2)).tolist()),
        ("durations/means/0/0", 999_999_999, 1e9),
        ("durations/tree", 2, 3),
        ("durations/tree/yes", 0, -1),
        ("durations/tree/question/place", 2, 3),
        ("durations/tree/question/topic", "bent", "curled"),
        ("durations/tree/question/labels", [-1], []),
        ("durations/tree/question/labels", [0, 1], [0, 2]),
    ],
)
def test_a_field_beyond_what_it_may_hold_is_damage(saved, place, sound, damaged):
    load_model(edited(saved, place, sound))
    with pytest.raises(FileError, match=r"手\.buyofuhmm.*damaged"):
        load_model(edited(saved, place, damaged))


@pytest.mark.parametrize("kept", [[0, 1, 2, 3], [0, 1, 2, 3, 4, 4]])
def test_every_stream_needs_five_states(saved, kept):
    states = fields_of(saved)["outputs"][1]
    with pytest.raises(FileError, match="damaged"):
        load_model(edited(saved, "outputs/1", [states[n] for n in kept]))


def test_leaves_must_have_their_streams_channels(saved):
    with pytest.raises(FileError, match="damaged"):
        load_model(edited(saved, "outputs", fields_of(saved)["outputs"][::-1]))


@given(st.data(), st.sampled_from([None, -1, 99, 0, "x", [], {}, float("nan")]))
def test_a_changed_field_is_refused_or_harmless(tmp_path, choices, value):
    fields = inner = fields_of(RELEASED)
    while inner and isinstance(inner, dict | list):
        outer = inner
        key = choices.draw(st.sampled_from(list(inner) if isinstance(inner, dict) else range(len(inner))))
        inner = outer[key]
    outer[key] = value
    try:
        values = rock_three(written(fields, tmp_path / "model"))
    except BuyofuError:
        return
    assert np.isfinite(values).all()
