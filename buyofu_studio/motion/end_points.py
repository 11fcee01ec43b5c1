"""The hands and feet, which Nakazawa et al. call the target points."""

from buyofu_studio.motion.features import posture
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.motion.track import Track
from buyofu_studio.numerics.arrays import Floats


def end_points(track: Track, part: str) -> Floats:
    """`(samples, points, 3)`: the wrists and ankles of a part, or else the part itself, seen from the hips.

    A rig that lacks the part gives a spread of its points.
    """
    roles = PARTS[part].roles
    ends = [role for role in roles if role.endswith(("wrist", "foot"))] or list(roles)
    return track.of(ends) if track.body.has(*ends) else posture(track)
