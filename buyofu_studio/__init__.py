"""Buyo-fu Studio: cut motion captures of dance into named basic motions.

The names below, with the commands, are what other programs may rely on; see docs/python.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from buyofu_studio.errors import BuyofuError as BuyofuError
    from buyofu_studio.formats.motion_files import read_motion as read_motion
    from buyofu_studio.formats.motion_files import write_motion as write_motion
    from buyofu_studio.project.exports import read_segments as read_segments
    from buyofu_studio.segmentation.engine import propose as propose
    from buyofu_studio.segmentation.settings import Settings as Settings

# Imported on first use: the window must open without waiting for numba.
_HOMES = {
    "BuyofuError": "errors",
    "read_motion": "formats.motion_files",
    "write_motion": "formats.motion_files",
    "Settings": "segmentation.settings",
    "propose": "segmentation.engine",
    "read_segments": "project.exports",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
