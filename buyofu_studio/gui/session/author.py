"""Who is working, so that each decision can be signed."""

import getpass

from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.notation.codes import storable


def author_name() -> str:
    """The name that the person gave, which may be none at all; else that of their account."""
    try:
        account = getpass.getuser()
    except (KeyError, OSError, ImportError):
        account = ""
    return storable(Preferences().text("author", account))


def remember_author(name: str) -> None:
    Preferences().store("author", " ".join(name.split()))
