"""Telling a file's format from its first bytes, and what to do about formats that we do not read."""

import re
from contextlib import suppress
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.points.sensor_columns import sensors_in
from buyofu_studio.formats.tables.number_table import NumberTable
from buyofu_studio.formats.text.streams import unzipped_pieces, whole_lines
from buyofu_studio.i18n import translatable as _

_START = 4096  # bytes
_SIGNATURES = {
    ".fbx": rb"\AKaydara FBX Binary|^; ?FBX \d|^FBXHeaderExtension",
    ".vmd": rb"\AVocaloid Motion Data",
    ".glb": rb"\AglTF[\x01\x02]",
    ".gltf": rb'\A\s*\{\s*"(asset|accessors|animations|extensionsUsed)"',
    ".blend": rb"\ABLENDER[-_v\d]",
    ".dae": rb"<COLLADA\b",
    ".mvnx": rb"<mvnx\b",
    ".c3d": rb"\A[\x01-\x08](?-i:P).[\x00-\x08]",
    ".bvh": rb"\A\s*HIERARCHY\b",
    ".htr": rb"^\[SegmentNames",
    ".trc": rb"\A\W*PathFileType\b",
    ".asf": rb"^:bonedata\b",
    ".amc": rb"^:(FULLY-SPECIFIED|DEGREES|RADIANS)\b",
}
UNREAD_FORMATS = {
    ".vmd": _(
        "this is a MikuMikuDance motion (VMD), which cannot be read; load it onto its model in Blender"
        " with the MMD Tools add-on, and export the armature as BVH"
    ),
    ".blend": _("this is a Blender scene, which cannot be read; open it in Blender and export BVH"),
    ".dae": _("this is COLLADA, which cannot be read; export BVH from the program that made it"),
    ".asf": _("this is an ASF skeleton, which holds no motion; open the AMC file that goes with it"),
}


def suffix_by_content(path: Path) -> str | None:
    """The suffix that the file ought to have, if its start tells."""
    with suppress(FileError, OSError):
        # Text may need decoding first, which could spoil a binary file.
        for pieces in (unzipped_pieces, whole_lines) if path.is_file() else ():
            start = next(pieces(path), b"")[:_START]
            for suffix, signature in _SIGNATURES.items():
                if re.search(signature, start, re.IGNORECASE | re.MULTILINE | re.DOTALL):
                    return suffix
        if path.is_file() and len(sensors_in(NumberTable(path).names)) > 1:
            return ".csv"
    return None
