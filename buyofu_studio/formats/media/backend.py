"""Whether the optional libraries are there: PyAV decodes and encodes, and sounddevice plays."""

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr


def require_pyav() -> None:
    """Call this before importing a module that needs PyAV, so that its absence is said in plain words."""
    if problem := _pyav_problem():
        raise BuyofuError(problem)


def backend_problem() -> str:
    """What keeps music or video from working; empty if all is well."""
    return _pyav_problem() or sound_problem()


def sound_problem() -> str:
    """Why nothing can be heard; empty if all is well."""
    try:
        import sounddevice
    except ImportError:
        return _not_installed("sounddevice")
    except OSError:
        return tr("Music cannot be heard without the PortAudio library (libportaudio2 on Debian and Ubuntu).")
    if not any(device["max_output_channels"] for device in sounddevice.query_devices()):
        return tr("Music cannot be heard, because this computer has no sound device.")
    return ""


def _pyav_problem() -> str:
    try:
        import av  # noqa: F401
    except ImportError:
        return _not_installed("av")
    return ""


def _not_installed(package: str) -> str:
    return tr(
        "Music and video need the package {package}, which is not installed. "
        "It comes with the extra “media”: pip install 'buyofu-studio[media]'",
        package=package,
    )
