"""What the window calls hands."""

from buyofu_studio.i18n import translatable as _

SIDE_TITLES = {"left": _("Left hand"), "right": _("Right hand")}
