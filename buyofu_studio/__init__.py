"""Buyo-fu Studio: cut motion captures of dance into named basic motions.

The names below, with the commands, are what other programs may rely on; see docs/python.md.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from buyofu_studio.errors import BuyofuError as BuyofuError
    from buyofu_studio.formats.motions.motion_files import read_captured as read_motion
    from buyofu_studio.formats.motions.motion_files import write_motion as write_motion
    from buyofu_studio.project.exchange.exports import read_segments as read_segments
    from buyofu_studio.segmentation.engine import propose as propose
    from buyofu_studio.segmentation.settings import Settings as Settings

__all__ = ["BuyofuError", "Settings", "propose", "read_motion", "read_segments", "write_motion"]


def __getattr__(name: str) -> object:
    """Imports a name on first use: the window must open without waiting for numba."""
    match name:
        case "BuyofuError":
            from buyofu_studio.errors import BuyofuError

            return BuyofuError
        case "read_motion":
            from buyofu_studio.formats.motions.motion_files import read_captured

            return read_captured
        case "write_motion":
            from buyofu_studio.formats.motions.motion_files import write_motion

            return write_motion
        case "read_segments":
            from buyofu_studio.project.exchange.exports import read_segments

            return read_segments
        case "propose":
            from buyofu_studio.segmentation.engine import propose

            return propose
        case "Settings":
            from buyofu_studio.segmentation.settings import Settings

            return Settings
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
