"""The optional libraries: PyAV decodes and encodes, and sounddevice plays. Both load on first use."""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr

if TYPE_CHECKING:
    from buyofu_studio.formats.media import mp4 as mp4
    from buyofu_studio.formats.media import opening as opening
    from buyofu_studio.formats.media import pictures as pictures
    from buyofu_studio.formats.media import sound as sound


def backend_problem() -> str:
    """What keeps music or video from working; empty if all is well."""
    return _import_problem("av") or sound_problem()


def sound_problem() -> str:
    """Why nothing can be heard; empty if all is well."""
    try:
        if problem := _import_problem("sounddevice"):
            return problem
    except OSError:
        return tr("Music cannot be heard without the PortAudio library (libportaudio2 on Debian and Ubuntu).")
    if not any(device["max_output_channels"] for device in import_module("sounddevice").query_devices()):
        return tr("Music cannot be heard, because this computer has no sound device.")
    return ""


def _import_problem(package: str) -> str:
    try:
        import_module(package)
    except ImportError:
        return tr(
            "Music and video need the package {package}, which is not installed. "
            "It comes with the extra “media”: pip install 'buyofu-studio[media]'",
            package=package,
        )
    return ""


def __getattr__(name: str) -> ModuleType:
    if name not in ("mp4", "opening", "pictures", "sound"):
        raise AttributeError(name)
    if problem := _import_problem("av"):
        raise BuyofuError(problem)
    return import_module(f"buyofu_studio.formats.media.{name}")
