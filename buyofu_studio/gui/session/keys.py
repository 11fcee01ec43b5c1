"""The keys that the actions have now, and how a sentence names them."""

from PySide6.QtGui import QKeySequence

from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session.action_table import SPECS
from buyofu_studio.gui.widgets.controls import key_name
from buyofu_studio.i18n import tr


def bound_keys(action_id: str, preferences: Preferences) -> list[QKeySequence]:
    """The person's own choice, or else the table's."""
    written = preferences.text(f"keys/{action_id}", "; ".join(SPECS[action_id].keys))
    return [keys for keys in QKeySequence.listFromString(written) if not keys.isEmpty()]


def key_of(action_id: str) -> str:
    """For a hint: the action's first key or, if it has been left with none, its name in the menu."""
    if keys := bound_keys(action_id, Preferences()):
        return key_name(keys[0])
    return tr("“{command}”", command=SPECS[action_id].name)
