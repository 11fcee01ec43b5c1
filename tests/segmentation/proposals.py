"""Running a method from end to end, and a routine to run it on."""

from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.settings import LEVELS, Settings

PHRASE = LEVELS["phrase"]
ROUTINE = (("march", 6.3), ("flap", 9), ("bow", 5.4), ("march", 12), ("flap", 4.3))


def spans_of(motion, **chosen):
    """The first tier, which must cover the take without gaps."""
    spans = propose(motion, Settings(**chosen)).tiers[0].spans
    assert [span.start for span in spans] + [len(motion)] == [0] + [span.end for span in spans]
    assert all(span.start < span.end and 0 <= span.confidence <= 1 for span in spans)
    return spans
