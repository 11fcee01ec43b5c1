"""The roles of a dancer's markers, from their names and from the distances between them."""

from collections.abc import Mapping, Sequence

import numpy as np

from buyofu_studio.motion.body_map import SIDES
from buyofu_studio.motion.markers.limbs import Spacing, fit_limbs
from buyofu_studio.motion.markers.names import named_roles, sides_by_name, without_shared_prefix
from buyofu_studio.motion.markers.numbered import names_for_numbers
from buyofu_studio.numerics.arrays import Floats, lengths
from buyofu_studio.numerics.sampling import spread_indices

MOST_MARKERS = 300  # a denser cloud gets only the roles that its names give
_SURVEY = 80  # frames
_NEAR = 0.38  # lengths of the trunk
_STRAY = 4  # times the usual distance to a marker's third neighbour


def marker_roles(names: Sequence[str], places: Floats) -> tuple[dict[str, int], list[int]]:
    """The roles, always with "pelvis", and the markers that are on the body."""
    places = places[spread_indices(len(places), _SURVEY)]
    names = list(names_for_numbers(dict(enumerate(names)), places).values())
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
        roles = _completed(places, spacing, roles | limbs)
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


def _completed(places: Floats, spacing: Spacing, known: Mapping[str, int]) -> dict[str, int]:
    """The limbs' roles, with the trunk, head and toes among the markers that have no role yet."""
    seat, yoke = (
        places[:, [known[f"{side}_{joint}"] for side in SIDES]].mean(axis=1) for joint in ("hip", "shoulder")
    )
    roles, trunk = dict(known), np.median(lengths(yoke - seat))
    for role, path in (("pelvis", seat), ("chest", yoke), ("head", yoke + 0.5 * (yoke - seat))):
        if free := sorted(set(range(places.shape[1])).difference(roles.values())):
            nearest, miss = _nearest(places[:, free], path)
            if miss < _NEAR * trunk:
                roles.setdefault(role, free[nearest])
    for side in SIDES:
        ankle, knee = known[f"{side}_foot"], known[f"{side}_knee"]
        reach, shin = spacing.usual[ankle], spacing.usual[ankle, knee]
        on_foot = (spacing.usual[knee] > 0.95 * shin) & (reach < 0.55 * shin)
        on_foot &= spacing.varying[ankle] < 0.04 * shin
        on_foot[list(roles.values())] = False
        if (reach * on_foot).max() > 0.2 * shin:
            roles.setdefault(f"{side}_toe", int(np.argmax(reach * on_foot)))
    return {"pelvis": known["left_hip"], "chest": known["left_shoulder"]} | roles


def _nearest(places: Floats, path: Floats) -> tuple[int, float]:
    distances = np.median(lengths(places - path[:, None]), axis=0)
    return int(distances.argmin()), float(distances.min())
