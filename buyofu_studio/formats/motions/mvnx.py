"""Xsens MVNX: each segment's world position and orientation in every frame, in metres with Z up."""

import math
from array import array
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree.ElementTree import ParseError

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import XMLParser

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.jointed import Joint, jointed_motion, parents_first, stated_rate
from buyofu_studio.formats.motions.options import ReadOptions
from buyofu_studio.formats.motions.text_lines import check_extent, numbers
from buyofu_studio.formats.tables.sample_times import frames_of_rows
from buyofu_studio.formats.text.encodings import decode
from buyofu_studio.formats.text.streams import whole_lines
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.corrections import corrected
from buyofu_studio.numerics.arrays import Floats, lengths
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, within

_ASSUMED_FPS = 60.0
_WIDTHS = {"position": 3, "orientation": 4}
_RIGID = 1e-4  # metres: a joint that stays within this of one place on its parent is fixed there
_DEEPEST = 50


@dataclass
class _Recording:
    """Collects what we use as the parser goes, so that the file is never held as a tree."""

    path: Path
    rate: str = ""
    points: dict[str, list[list[float]]] = field(default_factory=dict)  # of each segment, in its own axes
    parents: dict[str, str] = field(default_factory=dict)
    indices: list[float] = field(default_factory=list)
    values: dict[str, "array[float]"] = field(default_factory=lambda: {kind: array("f") for kind in _WIDTHS})
    _open: list[tuple[str, dict[str, str]]] = field(default_factory=list)
    _texts: dict[str, str] = field(default_factory=dict)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._open.append((name := tag.rpartition("}")[2], attributes))
        if len(self._open) > _DEEPEST or self._open[0][0] != "mvnx":
            raise FileError(self.path, tr("this is not an MVNX file"))
        self._texts[name] = ""
        if name == "subject":
            self.rate = attributes.get("frameRate", "")
        elif (
            name == "segment"
            and self._open[-2][0] == "segments"
            and not self.indices
            and len(self._open) == 4
        ):
            self.points[attributes.get("label", "")] = []
            check_extent(self.path, 0, len(self.points))

    def data(self, text: str) -> None:
        if (name := self._open[-1][0]) in (*_WIDTHS, "pos_b", "pos_s", "connector1", "connector2"):
            self._texts[name] = self._texts.get(name, "") + text

    def end(self, tag: str) -> None:
        name, attributes = self._open.pop()
        if name in ("pos_b", "pos_s") and self.points and len(self._open) == 6:
            if len(point := numbers(self._texts[name].split())) == 3:
                self.points[next(reversed(self.points))].append(point)
        elif name == "joint":
            parent, child = (self._texts.pop(f"connector{n}", "").partition("/")[0].strip() for n in (1, 2))
            self.parents.setdefault(child, parent)
        elif name == "frame":
            self._end_frame(attributes)

    def _end_frame(self, attributes: dict[str, str]) -> None:
        rows = {kind: self._texts.pop(kind, "").split() for kind in _WIDTHS}
        if attributes.get("type", "normal") != "normal":  # a calibration pose
            return
        self.indices += numbers([attributes.get("index", "")])
        check_extent(self.path, len(self.indices), max(len(self.points), 20))
        for kind, words in rows.items():
            size = _WIDTHS[kind] * len(self.points)  # props and fingers may follow the body's segments
            self.values[kind].extend(numbers(words[:size]) if len(words) >= size else [math.nan] * size)


def read_mvnx(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    recording, warnings = _Recording(path), list[str]()
    parser = XMLParser(target=recording)
    try:
        for piece in whole_lines(path, within(progress, 0, 0.9)):
            parser.feed(decode(piece)[0])
        parser.close()
    except DefusedXmlException as error:
        raise FileError(path, tr("the file defines XML entities, which are not expanded")) from error
    except ParseError as error:
        raise FileError(path, tr("the XML is damaged or cut short"), error.position[0]) from error
    if not recording.indices or not recording.points:
        raise FileError(path, tr("there are no rows of motion after the header"))
    frames = frames_of_rows(np.array(recording.indices), warnings.append)
    check_extent(path, frames[-1], len(recording.points))
    places, turns = (
        np.full((frames[-1] + 1, len(recording.points), w), np.nan, np.float32) for w in _WIDTHS.values()
    )
    for kind, values in zip(_WIDTHS, (places, turns), strict=True):
        values[frames] = np.reshape(recording.values[kind], (len(frames), *values.shape[1:]))
    if np.isnan(places).all() or np.isnan(turns).all():
        raise FileError(path, tr("the frames lack position or orientation; export both from MVN"))
    with np.errstate(all="ignore"):
        turns = np.roll(turns, -1, axis=2) / lengths(turns)[..., None]
    fps = options.fps or stated_rate(recording.rate, _ASSUMED_FPS, warnings)
    motion = jointed_motion(
        _joints(recording, places, np.where(np.abs(turns) < 2, turns, np.nan)), fps, warnings
    )
    # The format fixes the up axis, which a take of floor work, or of the upper body alone, would not show.
    return corrected(motion, up="+Z")


def _joints(recording: _Recording, places: Floats, turns: Floats) -> list[Joint]:
    columns = {name: column for column, name in enumerate(recording.points)}
    parents = {
        name: parent if (parent := recording.parents.get(name)) in columns else None for name in columns
    }
    joints = []
    for name in parents_first(recording.path, parents):
        shifts, local = places[:, columns[name]], turns[:, columns[name]]
        if (parent := parents[name]) is not None:
            back = quaternions.inverse(turns[:, columns[parent]])
            shifts, local = (
                quaternions.rotate(back, shifts - places[:, columns[parent]]),
                quaternions.multiply(back, local),
            )
            known = shifts[~np.isnan(shifts).any(axis=1)]
            if len(known) and np.ptp(known, axis=0).max() < _RIGID:
                shifts = known.mean(axis=0, keepdims=True)
        points = np.nan_to_num(np.array([[0, 0, 0], *recording.points[name]], float))
        joints.append(Joint(name, parent, shifts, local, points[lengths(points).argmax()]))
    return joints
