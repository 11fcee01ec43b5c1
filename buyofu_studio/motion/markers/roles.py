"""The roles of a dancer's markers, from their names and from the distances between them."""

from collections.abc import Mapping, Sequence

import numpy as np

from buyofu_studio.motion.body_map import SIDES
from buyofu_studio.motion.markers.limbs import Spacing, fit_limbs
from buyofu_studio.motion.markers.names import named_roles, sides_by_name, without_shared_prefix
from buyofu_studio.numerics.arrays import Floats, lengths
from buyofu_studio.numerics.sampling import spread_indices

MOST_MARKERS = 300  # a denser cloud gets only the roles that its names give
_SURVEY = 80  # frames
_STRAY = 4  # times the usual distance to a marker's third neighbour


def marker_roles(names: Sequence[str], places: Floats) -> tuple[dict[str, int], list[int]]:
    """The roles, always with "pelvis", and the markers that are on the body."""
    places = places[spread_indices(len(places), _SURVEY)]
    own_names = without_shared_prefix(dict(enumerate(names)))
    if len(names) > MOST_MARKERS:
        return {"pelvis": 0} | _best_named(named_roles(own_names)), list(range(len(names)))
    spacing = Spacing.of(places)
    members = _on_the_body(spacing, {point for found in named_roles(own_names).values() for point in found})
    within = np.ix_(members, members)
    places, spacing = places[:, members], Spacing(spacing.usual[within], spacing.varying[within])
    own_names = without_shared_prefix(dict(enumerate(names[marker] for marker in members)))
    named = named_roles(own_names)
    roles = _best_named(named)
    if limbs := fit_limbs(places, spacing, named, sides_by_name(own_names)):
        roles = _between_and_beyond(places, spacing, limbs) | roles | limbs
    roles.setdefault("pelvis", _nearest(places, places.mean(axis=1))[0])
    return {role: members[marker] for role, marker in roles.items()}, members


def _best_named(named: Mapping[str, Mapping[int, int]]) -> dict[str, int]:
    return {role: min(ranks, key=ranks.__getitem__) for role, ranks in named.items()}


def _on_the_body(spacing: Spacing, named: set[int]) -> list[int]:
    """Not reflections, nor markers on the floor, which keep no company with the rest."""
    count = len(spacing.usual)
    if count < 12:
        return list(range(count))
    company = np.sort(spacing.usual + 3 * spacing.varying, axis=1)[:, 3]
    furthest = max(_STRAY * np.median(company), np.percentile(spacing.usual, 90) / 2)
    return sorted({*np.flatnonzero(company <= furthest).tolist(), *named})


def _between_and_beyond(places: Floats, spacing: Spacing, limbs: Mapping[str, int]) -> dict[str, int]:
    seat, yoke = (
        places[:, [limbs[f"{side}_{joint}"] for side in SIDES]].mean(axis=1) for joint in ("hip", "shoulder")
    )
    roles = {"pelvis": _nearest(places, seat)[0], "chest": _nearest(places, yoke)[0]}
    head, miss = _nearest(places, yoke + 0.5 * (yoke - seat))
    if miss < 0.4 * np.median(lengths(yoke - seat)):
        roles["head"] = head
    for side in SIDES:
        ankle = limbs[f"{side}_foot"]
        shin = spacing.usual[ankle, limbs[f"{side}_knee"]]
        reach, is_lower = spacing.usual[ankle], spacing.usual[limbs[f"{side}_knee"]] > 0.95 * shin
        on_foot = is_lower & (reach < 0.55 * shin) & (spacing.varying[ankle] < 0.04 * shin)
        on_foot[list(limbs.values())] = False
        if (reach * on_foot).max() > 0.2 * shin:
            roles[f"{side}_toe"] = int(np.argmax(reach * on_foot))
    return roles


def _nearest(places: Floats, path: Floats) -> tuple[int, float]:
    distances = np.median(lengths(places - path[:, None]), axis=0)
    return int(distances.argmin()), float(distances.min())
