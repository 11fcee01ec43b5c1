"""What the tests of annotations in and out share."""

import numpy as np

from buyofu_studio.notation import Code, Segment, Splice, Status
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.commands.tiers import add_tier
from buyofu_studio.project.document import Change, Document, Recording, Swap
from buyofu_studio.project.exchange.annotation_import import add_annotations, read_annotations
from tests.support import short_motion

CODES = (
    Code(1, "送り足", "#123456", "右から\r\n<b>slowly</b> \x07 _x0041_", True, True),
    Code(2, "=1+1 & <b>", "#abcdef", "", True, True),
    Code(3, "# unused", "#000000", "-kept", True, True),
)
WHOLE = (
    Segment(0, 31, 1, Status.ACCEPTED, 1.0, "=SUM(A1)"),
    Segment(31, 59, 2, Status.PROPOSED, 0.625),
    Segment(59, 80, 1, Status.REJECTED, 0.5, "two\nlines"),
    Segment(90, 120, None, Status.EDITED),
)
ARM = (Segment(7, 8, 2, Status.EDITED, 0.25, "'quoted"),)


def blank(motion=None, name="dance.bvh"):
    return Document().after(add_take(Document(), name, Recording(motion or short_motion())))


def annotated(motion=None, whole=WHOLE):
    document = blank(motion).after(Change("", {1: Splice((), whole)}, Swap((), CODES)))
    document = document.after(add_tier(document, 1, "left_arm", "左手 <i>"))
    return document.after(Change("", {2: Splice((), ARM)}))


def imported(path, motion=None):
    """A new document with the file's annotations, and the warnings."""
    document = blank(motion)
    found = read_annotations(path, document.takes[1].motion)
    return document.after(add_annotations(document, 1, found)), found.warnings


def spans(document):
    return {
        head.name: [
            (s.start, s.end, document.codes.name_of(s.code)) for s in document.tiers[head.id].segments
        ]
        for head in document.heads.values()
    }


def long_motion():
    """Five still minutes at 100 frames a second."""
    return short_motion().at(np.zeros(30_000), 100.0)
