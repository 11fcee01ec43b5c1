"""Which markers to join with a line, so that a cloud of points reads as a body."""

from itertools import pairwise

import numpy as np

from buyofu_studio.motion.body_map import ARM, LEG, SIDES, BodyMap
from buyofu_studio.motion.markers.limbs import Spacing
from buyofu_studio.motion.markers.roles import MOST_MARKERS
from buyofu_studio.numerics.arrays import Floats

Link = tuple[int, int]
_LINKS_EACH = 2
_FIRMNESS = 8  # a distance that varies counts as so much longer
_LONGEST = 0.33  # body heights, with that allowance


def bones_of(body: BodyMap) -> list[Link]:
    """The limbs, the neck and the outline of the trunk, as far as the body map has them."""
    chains = [[f"{side}_{joint}" for joint in (*reversed(ARM), *LEG, "toe")] for side in SIDES]
    chains += [[f"{side}_{joint}" for side in SIDES] for joint in ("shoulder", "hip")]
    if body.has("chest") and all(body.roles["chest"] != body.roles.get(f"{s}_shoulder") for s in SIDES):
        chains.append(["chest", "head"])
    return [(body.roles[a], body.roles[b]) for chain in chains for a, b in pairwise(chain) if body.has(a, b)]


def links_of(body: BodyMap, staged: Floats) -> list[Link]:
    """The other links: from each marker to its firmest neighbours, and what it takes to join the groups."""
    members = body.members[:MOST_MARKERS]
    spacing = Spacing.of(staged[:, members])
    costs = spacing.usual + _FIRMNESS * spacing.varying + np.diag([np.inf] * len(members))
    groups = np.arange(max(body.members) + 1)
    for a, b in (bones := bones_of(body)):
        groups[groups == groups[a]] = groups[b]
    on_bones, nearest, links = {end for bone in bones for end in bone}, np.argsort(costs)[:, :_LINKS_EACH], []
    for row, column in sorted(np.argwhere(np.triu(costs < _LONGEST)).tolist(), key=lambda at: costs[*at]):
        a, b = members[row], members[column]
        is_firm = (a not in on_bones and column in nearest[row]) or (
            b not in on_bones and row in nearest[column]
        )
        if groups[a] != groups[b] or (is_firm and costs[row, column] < _LONGEST / 2):
            groups[groups == groups[a]] = groups[b]
            links.append((a, b))
    return links


def sides_of_markers(body: BodyMap, staged: Floats) -> dict[int, str]:
    """The side of each marker that stays nearer to a limb than to the trunk and the head."""
    sides = {point: role.partition("_")[0] for role, point in body.roles.items() if "_" in role}
    outer = {
        point for role, point in body.roles.items() if "_" in role and not role.endswith(("hip", "shoulder"))
    }
    anchors = list(dict.fromkeys(body.roles.values()))
    found = {}
    for marker in body.members:
        reach = np.percentile(np.linalg.norm(staged[:, anchors] - staged[:, [marker]], axis=2), 90, axis=0)
        nearest = anchors[int(reach.argmin())]
        if nearest in outer and reach.min() < _LONGEST / 2:
            found[marker] = sides[nearest]
    return found | sides
