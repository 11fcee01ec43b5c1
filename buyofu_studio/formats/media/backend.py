"""Whether the optional libraries are there: PyAV decodes and encodes, and sounddevice plays."""

from contextlib import suppress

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
    with suppress(sounddevice.PortAudioError):
        if any(device["max_output_channels"] for device in sounddevice.query_devices()):
            return ""
    return tr("Music cannot be heard, because there is no sound device. Connect one, and turn Mute off.")


def list_devices_again() -> None:
    """PortAudio lists them only when it starts, so it is restarted. No stream may be open meanwhile."""
    with suppress(ImportError, OSError):  # which `sound_problem` puts into words
        import sounddevice

        # The module has no public way to do this.
        for step in (sounddevice._terminate, sounddevice._initialize):
            with suppress(sounddevice.PortAudioError):
                step()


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
