"""A take's tempo: given by the person, or else found by the last run."""

from dataclasses import asdict

from buyofu_studio.i18n import tr
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.project import items
from buyofu_studio.project.document import Change, Document

_KIND = "pulse"


def pulse_of(document: Document, take: int) -> Pulse | None:
    fields = items.stored(document, _KIND, take)
    return Pulse(fields["bpm"], fields["first_beat"]) if fields else None


def given_pulse(document: Document, take: int) -> Pulse | None:
    fields = items.stored(document, _KIND, take)
    return pulse_of(document, take) if fields and fields["given"] else None


def set_pulse(document: Document, take: int, pulse: Pulse | None, *, given: bool = True) -> Change:
    return items.store(document, tr("Set the tempo"), _KIND, pulse and asdict(pulse) | {"given": given}, take)
