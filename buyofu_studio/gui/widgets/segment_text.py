"""A segment in words and signs, so that its status never rests on colour alone."""

from buyofu_studio.i18n import tr, translatable
from buyofu_studio.notation import Codebook, Segment, Status
from buyofu_studio.notation.clock_text import clock_text

STATUS_SIGNS = {Status.PROPOSED: "", Status.ACCEPTED: "✓", Status.EDITED: "✎", Status.REJECTED: "✕"}
_STATUS_WORDS = {
    Status.PROPOSED: translatable("proposed, {confidence:.0%} sure"),
    Status.ACCEPTED: translatable("accepted"),
    Status.EDITED: translatable("edited"),
    Status.REJECTED: translatable("rejected"),
}


def describe(segment: Segment, codes: Codebook, fps: float) -> str:
    name = codes.name_of(segment.shown_code) or tr("No code")
    status = tr(_STATUS_WORDS[segment.status], confidence=segment.confidence)
    times = f"{clock_text(segment.start / fps)} – {clock_text(segment.end / fps)}"
    return "\n".join(filter(None, (f"{name}  ({status})", times, segment.note)))
