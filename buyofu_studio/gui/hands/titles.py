"""What the window calls fingers and hands."""

from buyofu_studio.i18n import translatable as _
from buyofu_studio.motion import FINGERS
from buyofu_studio.synthesis.gesture.shapes import STREAM_TITLES

FINGER_TITLES = {finger: STREAM_TITLES[finger] for finger in FINGERS}
SIDE_TITLES = {"left": _("Left hand"), "right": _("Right hand")}
