"""The HIERARCHY section of a BVH file."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from operator import itemgetter
from pathlib import Path
from typing import NoReturn

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Skeleton

MOST_JOINTS = 2000
DEEPEST_NESTING = 200

_STATEMENT = re.compile(
    r"""\s*(?:
        (?P<joint>(?:ROOT|JOINT)\b(?P<name>[^\n{]*))
      | (?P<tip>END[ \t_]?(?:SITE|EFFECTOR|\b)[^\n{]*)
      | (?P<open>\{) | (?P<close>\})
      | (?P<offset>OFFSET\b(?P<numbers>[-+.,;\dE\s]*(?<![E])|))
      | (?P<channels>CHANNELS\s+(?P<count>\d{1,9})(?P<names>(?:\s+[XYZ][A-Z]+\b)*))
      | (?P<ignored>HIERARCHY\b:?|(?:\#|//)[^\n]*)
      | (?P<other>\S{1,40})
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?", re.IGNORECASE)


@dataclass
class _Node:
    name: str
    parent: "_Node | None"
    is_tip: bool
    offset: list[float] = field(default_factory=lambda: [0.0, 0.0, 0.0])
    channels: tuple[str, ...] = ()
    index: int = -1


class HierarchyParser:
    """Parses on construction. `skeleton` may be asked for once the section is known to be whole."""

    def __init__(self, path: Path, text: str) -> None:
        self.warnings: list[str] = []
        self._path, self._line = path, 1
        self._repaired: set[str] = set()
        self._nodes: list[_Node] = []
        self._open: list[_Node] = []
        self._announced: _Node | None = None
        counted = 0
        for statement in _STATEMENT.finditer(text.rstrip()):
            start = statement.start(statement.lastgroup or 0)
            self._line, counted = self._line + text.count("\n", counted, start), start
            self._take(statement)

    @property
    def is_closed(self) -> bool:
        return not self._open and self._announced is None

    @property
    def is_empty(self) -> bool:
        return not self._nodes

    def skeleton(self) -> Skeleton:
        if not self.is_closed:
            self.warnings.append(tr("The hierarchy lacks a closing brace; it was taken to end at MOTION."))
        joints = [node for node in self._nodes if not node.is_tip]
        for index, joint in enumerate(joints):
            joint.index = index
        # In their joints' order, so that it makes no difference where in a joint its End Site is written.
        tips = sorted(
            ((node.parent.index, node.offset) for node in self._nodes if node.is_tip and node.parent),
            key=itemgetter(0),
        )
        return Skeleton(
            names=self._distinct_names(joints),
            parents=tuple(joint.parent.index if joint.parent else -1 for joint in joints),
            offsets=np.array([joint.offset for joint in joints]),
            channels=tuple(joint.channels for joint in joints),
            tip_parents=tuple(parent for parent, _ in tips),
            tip_offsets=np.array([offset for _, offset in tips]).reshape(-1, 3),
        )

    def _take(self, statement: re.Match[str]) -> None:
        match statement.lastgroup:
            case "joint":
                self._announce(statement["name"].strip(), is_tip=False)
            case "tip":
                self._announce(f"{self._current().name}_End", is_tip=True)
            case "open":
                self._enter()
            case "close" if self._open:
                self._open.pop()
            case "close" if self._nodes:
                if self._is_first_repair("brace"):
                    message = tr("Line {line}: a stray closing brace was ignored.", line=self._line)
                    self.warnings.append(message)
            case "offset":
                self._current().offset = self._offset(statement["numbers"])
            case "channels":
                self._set_channels(int(statement["count"]), statement["names"].split())
            case "ignored":
                pass
            case _ if not self._nodes:
                self._fail(
                    tr(
                        "this is not a BVH file: it has {word!r} where HIERARCHY should be",
                        word=statement[0].strip(),
                    )
                )
            case _:
                self._fail(tr("{word!r} does not belong in a BVH hierarchy", word=statement[0].strip()))

    def _announce(self, name: str, *, is_tip: bool) -> None:
        if self._announced:
            self._fail(tr("{name!r} is not followed by an opening brace", name=self._announced.name))
        if len(self._open) >= DEEPEST_NESTING:
            self._fail(tr("joints are nested deeper than the limit of {limit}", limit=DEEPEST_NESTING))
        if len(self._nodes) >= MOST_JOINTS:
            self._fail(tr("there are more joints and End Sites than the limit of {limit}", limit=MOST_JOINTS))
        parent = self._open[-1] if self._open else None
        if parent:
            parent.is_tip = False
        self._announced = _Node(name, parent, is_tip)
        self._nodes.append(self._announced)

    def _enter(self) -> None:
        if self._announced is None:
            self._fail(tr("this opening brace follows no joint"))
        self._open.append(self._announced)
        self._announced = None

    def _current(self) -> _Node:
        if not self._open or self._announced:
            self._fail(tr("this line is outside any joint's braces"))
        return self._open[-1]

    def _offset(self, text: str) -> list[float]:
        for spelling in (text, text.replace(",", ".")):
            numbers = [float(number) for number in _NUMBER.findall(spelling)]
            if len(numbers) == 3 and all(math.fabs(number) < 1e12 for number in numbers):
                return numbers
        raise FileError(self._path, tr("OFFSET needs three numbers"), self._line)

    def _set_channels(self, count: int, names: list[str]) -> None:
        node = self._current()
        node.channels = tuple(name.capitalize() for name in names)
        node.is_tip = node.is_tip and not names
        for name in node.channels:
            if name[1:] not in ("position", "rotation", "scale"):
                self._fail(tr("{name!r} is not a BVH channel", name=name))
        if len(names) > 9 or (count and not names):
            self._fail(tr("CHANNELS promises {count} names and has {found}", count=count, found=len(names)))
        if count != len(names) and self._is_first_repair("count"):
            message = tr(
                "Line {line}: CHANNELS promises {count} names and has {found}; the names were trusted.",
                line=self._line,
                count=count,
                found=len(names),
            )
            self.warnings.append(message)

    def _distinct_names(self, joints: list[_Node]) -> tuple[str, ...]:
        written = {joint.name for joint in joints}
        names: dict[str, None] = {}
        last_numbers = Counter[str]()
        renamed = []
        for joint in joints:
            name = joint.name
            while not name or name in names or (name != joint.name and name in written):
                last_numbers[joint.name] += 1
                name = f"{joint.name or 'joint'}_{last_numbers[joint.name] + 1}"
            names[name] = None
            if name != joint.name:
                renamed.append(name)
        if renamed:
            listed = ", ".join(renamed[:5]) + (", …" if len(renamed) > 5 else "")
            self.warnings.append(
                tr("Joints with a missing or repeated name were numbered: {names}.", names=listed)
            )
        return tuple(names)

    def _is_first_repair(self, kind: str) -> bool:
        """A writer that makes a slip makes it on every joint, and one warning says enough."""
        is_first = kind not in self._repaired
        self._repaired.add(kind)
        return is_first

    def _fail(self, cause: str) -> NoReturn:
        raise FileError(self._path, cause, self._line)
