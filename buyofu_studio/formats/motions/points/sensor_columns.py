"""Which columns of a table are the position and the rotation of which marker or sensor."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

_UNIT = re.compile(r"\s*[(\[](?P<unit>[^()\[\]]*)[)\]]$")
_KINDS = r"position|pos|translation|location|loc|rotation|rot|angle|euler|quaternion|quat|位置|回転|角度"
_TURNING = re.compile(r"r|ang|eul|回転|角度")
_NAMED_ANGLES = {"roll": "x", "pitch": "y", "elevation": "y", "yaw": "z", "azimuth": "z"}
_GAP = r"[\s_.:/-]"
_AXIS = rf"(?P<axis>[xyzw]|{'|'.join(_NAMED_ANGLES)})"
# The first spelling that fits is taken. A one-letter kind needs a gap before it: "Chestx" is no "Ches" "tx".
_SPELLINGS = [
    re.compile(spelling, re.IGNORECASE)
    for spelling in (
        rf"(?P<name>.*?){_GAP}?(?P<kind>{_KINDS}){_GAP}?{_AXIS}",
        rf"(?P<name>.*?){_GAP}?{_AXIS}{_GAP}?(?P<kind>{_KINDS}|座標)",
        rf"(?P<name>|.*?\d|.*?(?={_GAP})){_GAP}?(?P<kind>[rtpq]){_AXIS}",
        rf"(?P<name>.*?){_GAP}?(?P<kind>){_AXIS}",
        rf"(?P<kind>[rtpq]|){_AXIS}(?:{_GAP}|(?=\d))(?P<name>.+)",
    )
]


@dataclass(frozen=True)
class Sensor:
    name: str
    position: list[int]  # the columns of x, y and z; without z in a flat picture
    rotation: list[int]  # of the angles about x, y and z; or of a quaternion's x, y, z and w; or none
    in_radians: bool  # the heading says so


def sensors_in(headings: Sequence[str]) -> list[Sensor]:
    """In the table's order. A name that comes again begins another sensor."""
    found: dict[tuple[str, int], dict[str, int]] = defaultdict(dict)
    names: dict[str, str] = {}
    repeats: dict[tuple[str, str], int] = defaultdict(int)
    for column, heading in enumerate(headings):
        if parsed := _parsed(heading):
            name, value = parsed
            key = name.casefold()
            names.setdefault(key, name)
            found[key, repeats[key, value]][value] = column
            repeats[key, value] += 1
    sensors = []
    for (key, _), columns in found.items():
        position, angles, quaternion = (
            [columns[kind + axis] for axis in axes] if all(kind + axis in columns for axis in axes) else []
            for kind, axes in (("p", "xyz"), ("r", "xyz"), ("r", "xyzw"))
        )
        position = position or [columns[key] for key in ("px", "py") if {"px", "py"} <= columns.keys()]
        in_radians = any(re.search(r"[(\[]rad", headings[column].lower()) for column in angles)
        if position:
            sensors.append(Sensor(names[key], position, quaternion or angles, in_radians))
    # Beside points in space, a pair of columns is something else, such as a centre of pressure.
    spatial = [sensor for sensor in sensors if len(sensor.position) == 3]
    return (
        spatial
        if 2 * len(spatial) >= len(sensors)
        else [replace(s, position=s.position[:2]) for s in sensors]
    )


def _parsed(heading: str) -> tuple[str, str] | None:
    """The sensor's name, and "px" to "pz" or "rx" to "rw"."""
    text = _UNIT.sub("", unicodedata.normalize("NFKC", heading)[:200]).strip()
    for spelling in _SPELLINGS:
        if found := spelling.fullmatch(text):
            axis, kind = found["axis"].lower(), found["kind"].lower()
            turns = axis in _NAMED_ANGLES or kind.startswith("q") or _TURNING.match(kind)
            return found["name"], ("r" if turns else "p") + _NAMED_ANGLES.get(axis, axis)
    return None
