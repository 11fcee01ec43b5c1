"""An ASF file: bones, each with its direction and axes in the rest pose."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.jointed import parents_first
from buyofu_studio.formats.motions.text_lines import check_extent, numbered_lines, numbers
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Floats

ROOT = "root"
_FREEDOMS = {"tx", "ty", "tz", "rx", "ry", "rz", "l"}


@dataclass
class Bone:
    name: str = ""
    parent: str | None = None
    direction: Floats = field(default_factory=lambda: np.zeros(3))
    length: float = 0.0
    axis: Floats = field(default_factory=lambda: np.zeros(3))  # angles about x, y and z
    axis_order: str = "xyz"
    freedoms: tuple[str, ...] = ()  # what each number of its AMC rows is


class Asf:
    """Parses on construction. `bones` are keyed by their names in lower case, parents first."""

    def __init__(self, path: Path) -> None:
        self.path, self.in_degrees = path, True
        self.position: Floats = np.zeros(3)
        self._bone = Bone(ROOT, freedoms=("tx", "ty", "tz", "rx", "ry", "rz"))
        self.bones = {ROOT: self._bone}
        self._line, section = 1, ""
        for self._line, text in numbered_lines(path):
            words = text.partition("#")[0].split()
            if words and words[0].startswith(":"):
                section, self._bone = words[0][1:].lower(), self.bones[ROOT]
            elif words:
                self._take(section, words[0].lower(), words[1:])
        if len(self.bones) == 1:
            raise self._error(tr("this is not an ASF skeleton: it has no bones under :bonedata"))
        if loose := [bone.name for key, bone in self.bones.items() if key != ROOT and bone.parent is None]:
            raise self._error(tr("{name!r} is missing from :hierarchy", name=loose[0]))
        parents = {key: bone.parent for key, bone in self.bones.items()}
        self.bones = {key: self.bones[key] for key in parents_first(path, parents)}

    def _take(self, section: str, key: str, words: list[str]) -> None:
        match section, key:
            case "units", "angle":
                self.in_degrees = not "".join(words).lower().startswith("rad")
            case ("root", "order") | ("bonedata", "dof"):
                self._bone.freedoms = self._freedoms(words)
            case "root", "axis":
                self._bone.axis_order = self._order(words)
            case "root", "position":
                self.position = self._numbers(key, words, 3)
            case "root", "orientation":
                self._bone.axis = self._numbers(key, words, 3)
            case "bonedata", "begin":
                self._bone = Bone()
            case "bonedata", "name":
                self._name(" ".join(words))
            case "bonedata", "direction":
                self._bone.direction = self._numbers(key, words, 3)
            case "bonedata", "length":
                self._bone.length = self._numbers(key, words, 1).item()
            case "bonedata", "axis":
                self._bone.axis, self._bone.axis_order = self._numbers(key, words, 3), self._order(words[3:])
            case "hierarchy", _:
                for child in words:
                    if child.lower() not in self.bones:
                        raise self._error(tr("{name!r} is not a bone of :bonedata", name=child[:40]))
                    self.bones[child.lower()].parent = key

    def _name(self, name: str) -> None:
        if not name or self._bone.name or name.lower() in self.bones:
            raise self._error(tr("each bone needs one name of its own"))
        self._bone.name, self.bones[name.lower()] = name, self._bone
        check_extent(self.path, 0, len(self.bones), self._line)

    def _freedoms(self, words: list[str]) -> tuple[str, ...]:
        freedoms = tuple(re.findall(r"\w+", " ".join(words).lower()))
        if len(_FREEDOMS.intersection(freedoms)) < len(freedoms):
            raise self._error(tr("a bone moves by tx, ty, tz, rx, ry, rz or l, each named once"))
        return freedoms

    def _order(self, words: list[str]) -> str:
        order = "".join(words).lower() or "xyz"
        if sorted(order) != ["x", "y", "z"]:
            raise self._error(tr("{order!r} is not an order of X, Y and Z", order=order[:40]))
        return order

    def _numbers(self, key: str, words: list[str], count: int) -> Floats:
        values = numbers(words[:count])
        if len(values) < count or any(map(math.isnan, values)):
            raise self._error(tr("{keyword} needs {count} number(s)", keyword=key, count=count))
        return np.array(values)

    def _error(self, cause: str) -> FileError:
        return FileError(self.path, cause, self._line)
