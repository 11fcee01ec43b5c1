"""Choosing the twelve markers that best make a human's limbs.

A beam search fits an adult's proportions to the distances between markers. Names narrow the choice;
a role that no name fills must also be at a likely height above the floor.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from buyofu_studio.motion.body_map import SIDES
from buyofu_studio.numerics.arrays import Floats, Ints, lengths

_JOINTS = ("hip", "shoulder", "knee", "foot", "elbow", "wrist")
ROLES = tuple(f"{side}_{joint}" for joint in _JOINTS for side in SIDES)  # in the order of the search
# In body heights: the usual value, and how far it strays.
_LEVELS = {
    "hip": (0.55, 0.05),
    "shoulder": (0.82, 0.05),
    "knee": (0.28, 0.06),
    "foot": (0.04, 0.04),
    "elbow": (0.68, 0.2),
    "wrist": (0.6, 0.4),
}
# The usual length, how far it strays between people and marker sets, and how much it varies in a take.
_ALONG = {
    ("hip", "shoulder"): (0.28, 0.04, 0.025),
    ("hip", "knee"): (0.265, 0.035, 0.02),
    ("knee", "foot"): (0.24, 0.025, 0.008),
    ("shoulder", "elbow"): (0.18, 0.025, 0.012),
    ("elbow", "wrist"): (0.15, 0.02, 0.008),
}
_ACROSS = {"hip": (0.15, 0.04, 0.006), "shoulder": (0.2, 0.035, 0.015)}
# The least that an arm reaches, now and then, from the opposite shoulder and hip and from its own shoulder.
# Markers on the trunk can be as far apart as an arm's, but never get this far.
_REACHES = {"elbow": (0.29, 0.27, 0.0), "wrist": (0.35, 0.25, 0.28)}
_ASYMMETRY = 0.025
_STAND_IN, _BEAM = 2.0, 300
_WORST_FIT = 45.0  # in squared deviations, of which some fifty are summed
_SKIN = 0.17  # most markers are within this of a bone
_STATURES = (1.0, 1.1, 1.2)  # times the longest usual distance between two markers
_UPWARD = {
    (0, 1, 0): 0,
    (0, 0, 1): 0,
    (1, 0, 0): 1,
    (0, -1, 0): 2,
    (0, 0, -1): 2,
    (-1, 0, 0): 2,
}  # with a cost


@dataclass(frozen=True, eq=False)
class Spacing:
    """`(markers, markers)` distances: their usual value and how much they vary."""

    usual: Floats
    varying: Floats

    @classmethod
    def of(cls, places: Floats) -> "Spacing":
        rows = [
            np.percentile(lengths(places - places[:, [n]]), [10, 50, 90], axis=0)
            for n in range(places.shape[1])
        ]
        low, usual, high = np.stack(rows, axis=1)
        return cls(usual, (high - low) / 2.56)


def fit_limbs(
    places: Floats, spacing: Spacing, named: Mapping[str, Mapping[int, int]], sides: Mapping[int, str]
) -> dict[str, int]:
    """All of `ROLES`, or nothing if the markers make no body."""
    if places.shape[1] < len(ROLES) or not spacing.usual.any():
        return {}
    is_named = all(role in named for role in ROLES)
    fits = []
    for stature in np.multiply(_STATURES, spacing.usual.max()):
        scaled = Spacing(spacing.usual / stature, spacing.varying / stature)
        for up, oddity in list(_UPWARD.items())[: 1 if is_named else None]:
            levels = places @ up / stature
            levels = np.median(levels - levels.min(axis=1, keepdims=True), axis=0) + 0.015
            cost, chosen = _search(scaled, [_own_costs(role, levels, named, sides) for role in ROLES])
            fits.append((cost + oddity, chosen.tolist()))
    cost, best = min(fits)
    if not cost < (np.inf if is_named else _WORST_FIT) or not (is_named or _cling(places, spacing, best)):
        return {}
    if not any(
        point in sides or point in named.get(role, ()) for role, point in zip(ROLES, best, strict=True)
    ):
        best = _left_first(places, spacing, best)
    return dict(zip(ROLES, best, strict=True))


def _own_costs(
    role: str, levels: Floats, named: Mapping[str, Mapping[int, int]], sides: Mapping[int, str]
) -> Floats:
    side, joint = role.split("_")
    if role in named:
        costs = np.full(len(levels), np.inf)
        costs[list(named[role])] = [_STAND_IN * rank for rank in named[role].values()]
        return costs
    usual, straying = _LEVELS[joint]
    is_opposite = [sides.get(marker, side) != side for marker in range(len(levels))]
    return np.where(is_opposite, np.inf, ((levels - usual) / straying) ** 2)


def _search(spacing: Spacing, own_costs: list[Floats]) -> tuple[float, Ints]:
    chosen, costs = np.zeros((1, 0), int), np.zeros(1)
    for role, own in zip(ROLES, own_costs, strict=True):
        totals = costs[:, None] + own + _bone_costs(spacing, role, dict(zip(ROLES, chosen.T, strict=False)))
        np.put_along_axis(totals, chosen, np.inf, axis=1)
        best = np.argpartition(totals, min(_BEAM, totals.size - 1), axis=None)[:_BEAM]
        earlier, markers = np.unravel_index(best, totals.shape)
        chosen, costs = np.column_stack([chosen[earlier], markers]), totals[earlier, markers]
    return float(costs.min()), chosen[costs.argmin()]


def _bone_costs(spacing: Spacing, role: str, chosen: Mapping[str, Ints]) -> Floats:
    """`(partial bodies, markers)`: how badly each marker, in this role, goes with those already chosen."""
    (side, joint), costs = role.split("_"), np.zeros((1, 1))

    def misfit(others: Ints, usual: float, straying: float, varying: float) -> Floats:
        misses: Floats = ((spacing.usual[others] - usual) / straying) ** 2 + (
            spacing.varying[others] / varying
        ) ** 2
        return misses

    for (top, end), bone in _ALONG.items():
        if end == joint:
            above = chosen[f"{side}_{top}"]
            costs = costs + misfit(above, *bone)
            if side == "right":
                twin = spacing.usual[chosen[f"left_{top}"], chosen[f"left_{end}"]]
                costs = costs + ((spacing.usual[above] - twin[:, None]) / _ASYMMETRY) ** 2
    if side == "right" and joint in _ACROSS:
        costs = costs + misfit(chosen[f"left_{joint}"], *_ACROSS[joint])
    other = SIDES[side == "left"]
    if joint == "knee":  # legs are seldom crossed for most of a take
        crossing = spacing.usual[chosen[f"{side}_hip"]] - spacing.usual[chosen[f"{other}_hip"]]
        costs = costs + (np.maximum(crossing, 0) / _ASYMMETRY) ** 2
    if joint in _REACHES:
        starts = f"{other}_shoulder", f"{other}_hip", f"{side}_shoulder"
        for start, least in zip(starts, _REACHES[joint], strict=True):
            reach = spacing.usual[chosen[start]] + 1.3 * spacing.varying[chosen[start]]
            costs = costs + (np.maximum(least - reach, 0) / _ASYMMETRY) ** 2
    if role == "right_shoulder":
        # The trunk is a trapezium that is neither crossed nor lopsided.
        falling = spacing.usual[chosen["left_shoulder"], chosen["right_hip"]][:, None]
        rising, straight = spacing.usual[chosen["left_hip"]], spacing.usual[chosen["right_hip"]]
        costs = (
            costs + ((rising - falling) / _ASYMMETRY) ** 2 + ((rising - straight - 0.05) / _ASYMMETRY) ** 2
        )
    return costs


def _cling(places: Floats, spacing: Spacing, chosen: list[int]) -> bool:
    """Whether the other markers lie along this body: among enough points, twelve will always fit."""
    joints = dict(zip(_JOINTS, places[:, np.reshape(chosen, (-1, 2))].swapaxes(0, 1), strict=True))
    along = np.hstack([a for top, end in _ALONG for a in np.linspace(joints[top], joints[end], 5)])
    misses = [np.median(lengths(along - place[:, None]).min(axis=1)) for place in places.swapaxes(0, 1)]
    return bool(np.percentile(misses, 70) < _SKIN * spacing.usual.max())


def _left_first(places: Floats, spacing: Spacing, chosen: list[int]) -> list[int]:
    """Knees bend forward, elbows bend back, and the markers of a foot lie ahead of its ankle."""
    pairs = np.reshape(chosen, (-1, 2))
    hips, shoulders, knees, ankles, elbows, wrists = (places[:, pair] for pair in pairs)
    forward = (knees - (hips + ankles) / 2 - elbows + (shoulders + wrists) / 2).sum(axis=1)
    for knee, ankle in zip(pairs[2], pairs[3], strict=True):
        foot = spacing.usual[ankle] + 10 * spacing.varying[ankle] <= 0.8 * spacing.usual[ankle, knee]
        forward += places[:, foot].mean(axis=1) - places[:, ankle]
    leftward = np.cross((shoulders - hips).sum(axis=1), forward)
    across = hips[:, 0] - hips[:, 1] + shoulders[:, 0] - shoulders[:, 1]
    return chosen if (across * leftward).sum() >= 0 else [int(marker) for marker in pairs[:, ::-1].flat]
