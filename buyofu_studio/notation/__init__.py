"""Segments, tiers and codes, and pure edits on them."""

from buyofu_studio.notation.codes import Code, Codebook
from buyofu_studio.notation.tiers import WHOLE_BODY, Segment, Signature, Splice, Status, Tier, TierKind

__all__ = ["WHOLE_BODY", "Code", "Codebook", "Segment", "Signature", "Splice", "Status", "Tier", "TierKind"]
