"""The labelled hand movements of a project, as training data."""

from collections.abc import Sequence

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion.channels import Channels
from buyofu_studio.motion.hands.conversions import angle_channels, hand_channels, has_hand
from buyofu_studio.motion.hands.wiring import wiring_of
from buyofu_studio.motion.parts import HAND_SIDES
from buyofu_studio.project.document import Document
from buyofu_studio.project.examples import evidence
from buyofu_studio.synthesis.gesture.training import Labelled


def recordings_in(document: Document) -> list[Labelled]:
    """Each hand tier that has coded segments, labelled with their codes' names. Made takes teach nothing."""
    recordings: list[Labelled] = []
    for head in evidence(document):
        motion, side = document.take_of(head.id).motion, HAND_SIDES.get(head.part)
        labels = tuple(
            (segment.start, segment.end, document.codes.name_of(segment.shown_code))
            for segment in document.tiers[head.id].segments
            if segment.shown_code is not None
        )
        if side and labels and has_hand(motion, side):
            recordings.append((hand_channels(motion, side), labels))
    return on_common_channels(recordings)


def on_common_channels(recordings: Sequence[Labelled]) -> list[Labelled]:
    """Unchanged if their channels agree, else as the 45 angles. Raises `BuyofuError` for raw sensors."""
    if len({frozenset(channels.names) for channels, _ in recordings}) < 2:
        return list(recordings)
    if raw := next((channels for channels, _ in recordings if not channels.are_angles), None):
        message = tr(
            "The recordings have different channels, and those of one ({names}…) are a glove's raw sensors, "
            "which cannot be turned into angles. Train on one kind of recording at a time.",
            names=", ".join(raw.names[:3]),
        )
        raise BuyofuError(message)
    return [(_as_angles(channels), labels) for channels, labels in recordings]


def _as_angles(channels: Channels) -> Channels:
    return angle_channels(wiring_of(channels, "right").angles(channels.values), channels.fps)
