"""The model file (`.buyofuhmm`): gzipped JSON, checked as it is read."""

import gzip
import json
import zlib
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import numpy as np

from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.i18n import tr
from buyofu_studio.motion.channels import Channels
from buyofu_studio.numerics.markov.state_tying import AFTER, BEFORE, NOW, Fork, Question, Tree
from buyofu_studio.synthesis.gesture.model import NOTHING, STATES, GestureModel, Recorded, streams_of
from buyofu_studio.synthesis.gesture.shapes import FINGER_STATES, Shape
from buyofu_studio.synthesis.gesture.tied import Leaves, TiedModels

MODEL_SUFFIX = ".buyofuhmm"
_FORMAT, _VERSION = "buyofu-gesture-model", 1
_MOST_BYTES = 1 << 28  # once unzipped
_LARGEST, _SMALLEST_VARIANCE = 1e40, 1e-40
_DAMAGE = (ArithmeticError, BuyofuError, LookupError, RecursionError, TypeError, ValueError)

Value = TypeVar("Value")


def save_model(model: GestureModel, path: Path) -> None:
    """Whole or not at all."""
    layout = model.layout
    fields = {
        "format": _FORMAT,
        "version": _VERSION,
        "fps": float(layout.fps),
        "are_angles": layout.are_angles,
        "channels": list(zip(layout.names, layout.fingers, strict=True)),
        "shapes": [asdict(shape) for shape in model.shapes],
        "labels": [asdict(label) for label in model.labels],
        "outputs": [[_leaves_fields(leaves) for leaves in states] for states in model.tied.outputs],
        "durations": _leaves_fields(model.tied.durations),
        "warnings": model.warnings,
        "as_published": model.as_published,
    }
    try:
        with TemporaryDirectory(prefix=".buyofu-", dir=path.parent) as folder:
            scratch = Path(folder, "model")
            scratch.write_bytes(gzip.compress(json.dumps(fields).encode(), mtime=0))
            scratch.replace(path)
    except OSError as error:
        raise FileError.from_os_error(path, error) from error


def load_model(path: Path) -> GestureModel:
    """Raises `FileError` for anything but a sound model of a known version."""
    unreadable = FileError(path, tr("this is not a gesture model, or it is damaged"))
    try:
        with gzip.open(path) as file:
            fields = json.loads(file.read(_MOST_BYTES))
        _check(fields["format"] == _FORMAT)
        if fields["version"] <= _VERSION:
            return _model(fields)
    except (gzip.BadGzipFile, EOFError, zlib.error, *_DAMAGE) as error:
        raise unreadable from error
    except OSError as error:
        raise FileError.from_os_error(path, error) from error
    raise FileError(path, tr("this model was made by a newer Buyo-fu Studio; update to open it"))


def _leaves_fields(leaves: Leaves) -> dict[str, Any]:
    tree = asdict(leaves.tree) if isinstance(leaves.tree, Fork) else leaves.tree
    return {"tree": tree, "means": leaves.means.tolist(), "variances": leaves.variances.tolist()}


def _model(fields: dict[str, Any]) -> GestureModel:
    names, fingers = zip(*fields["channels"], strict=True)
    fps, streams = float(fields["fps"]), streams_of(fingers)
    _check(0 < fps < 1e5 and sum(map(len, streams.values())) == len(names))
    layout = Channels(
        _texts(list(names)),
        fingers,
        np.zeros((0, len(names)), np.float32),
        fps,
        _as(bool, fields["are_angles"]),
    )
    numbers = range(len(fields["labels"]))
    labels = tuple(_recorded(label, numbers) for label in fields["labels"])
    outputs = tuple(
        tuple(_leaves(leaves, (3, len(channels)), numbers) for leaves in states)
        for channels, states in zip(streams.values(), fields["outputs"], strict=True)
    )
    durations = _leaves(fields["durations"], (STATES,), numbers)
    _check(bool(labels) and all(len(states) == STATES for states in outputs) and durations.means.max() < 1e9)
    tied = TiedModels(tuple(streams.values()), outputs, durations)
    return GestureModel(
        layout,
        tuple(map(_shape, fields["shapes"])),
        labels,
        tied,
        _texts(fields["warnings"]),
        _as(bool, fields.get("as_published", False)),
    )


def _shape(fields: dict[str, Any]) -> Shape:
    return Shape(_as(str, fields["name"]), _texts(fields["fingers"]), _texts(fields["aliases"]))


def _recorded(fields: dict[str, Any], numbers: range) -> Recorded:
    before, after = _as(int, fields["usual_before"]), _as(int, fields["usual_after"])
    _check({before, after} <= {*numbers, NOTHING})
    return Recorded(
        _shape(fields["shape"]), _as(int, fields["count"]), _as(bool, fields["is_held"]), before, after
    )


def _leaves(fields: dict[str, Any], shape: tuple[int, ...], numbers: range) -> Leaves:
    means, variances = np.array(fields["means"], float), np.array(fields["variances"], float)
    _check(means.shape == variances.shape and means.shape[1:] == shape)
    _check(np.abs([means, variances]).max() < _LARGEST and variances.min() > _SMALLEST_VARIANCE)
    return Leaves(_tree(fields["tree"], len(means), numbers), means, variances)


def _tree(fields: dict[str, Any] | int, leaves: int, numbers: range) -> Tree:
    if isinstance(fields, int):
        _check(0 <= fields < leaves)
        return int(fields)
    asked = fields["question"]
    labels = tuple(_as(int, label) for label in asked["labels"])
    _check(asked["place"] in (BEFORE, NOW, AFTER) and asked["topic"] in ("", *FINGER_STATES))
    _check(bool(labels) and set(labels) <= {*numbers, NOTHING})
    question = Question(_as(int, asked["place"]), labels, asked["topic"])
    return Fork(question, _tree(fields["yes"], leaves, numbers), _tree(fields["no"], leaves, numbers))


def _texts(values: object) -> tuple[str, ...]:
    return tuple(_as(str, value) for value in _as(list, values))


def _as(kind: type[Value], value: object) -> Value:
    if not isinstance(value, kind):
        raise TypeError(value)
    return value


def _check(holds: bool | np.bool_) -> None:
    if not holds:
        raise ValueError("the model contradicts itself")
