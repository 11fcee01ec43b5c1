"""Tiers, strokes and takes for the tests of the limbs."""

from collections import defaultdict
from dataclasses import replace
from itertools import count

import numpy as np

from buyofu_studio.notation import Segment, Tier
from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.limbs.indexing import KnownTake
from buyofu_studio.segmentation.settings import Settings
from tests.segmentation.exercises import take

LIMBS = Settings(method="limbs")

MARCH, FLAP = 1001, 1002


def tier(*codes, length=10):
    segments = (Segment(n * length, (n + 1) * length, code) for n, code in enumerate(codes))
    return Tier(len(codes) * length, tuple(segments))


def held_at(*places):
    """Strokes of one sample, whose distance is the gap between their places."""
    return [np.array([[place, 0, 0]]) for place in places]


def known_take():
    """Six seconds of marching and six of flapping, with their symbols and their names."""
    motion, codes = take(("march", 6), ("flap", 6)), defaultdict(count().__next__)
    symbols = {
        one.part: Tier(360, tuple(Segment(s.start, s.end, codes[one.part, s.group]) for s in one.spans))
        for one in propose(motion, LIMBS).tiers
    }
    return KnownTake(motion, symbols, tier(MARCH, FLAP, length=180))


def without_knees(motion):
    roles = {role: point for role, point in motion.body.roles.items() if "knee" not in role}
    return replace(motion, given_body=replace(motion.body, roles=roles))
