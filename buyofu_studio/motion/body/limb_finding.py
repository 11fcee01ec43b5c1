"""Finding arms, legs and fingers in a tree of points: by name where names help, else by shape."""

from itertools import combinations

import numpy as np

from buyofu_studio.motion.body.joint_names import Meaning
from buyofu_studio.motion.body.point_tree import PointTree
from buyofu_studio.motion.body_map import ARM, FINGERS, LEG, SIDES
from buyofu_studio.numerics.arrays import Floats, lengths, unit

Limb = tuple[int, int, int]  # shoulder, elbow, wrist; or hip, knee, foot
_LOWER_TO_UPPER = {ARM: 0.85, LEG: 1.0}  # usual length of the forearm to the upper arm, shin to thigh
_MOST_POINTS_IN_LIMB = 16


def find_limbs(tree: PointTree, meanings: dict[int, Meaning]) -> dict[str, int]:
    """The roles of the arms and legs among the points that `meanings` lists."""
    pairs = {kind: _named_pair(tree, meanings, kind) for kind in (ARM, LEG)}
    if not all(pairs.values()):
        shaped = _pairs_by_shape(tree, meanings)
        pairs = {kind: named or shaped.get(kind) for kind, named in pairs.items()}
    return {
        f"{side}_{joint}": point
        for kind, pair in pairs.items()
        if pair
        for side, limb in zip(SIDES, pair, strict=True)
        for joint, point in zip(kind, limb, strict=True)
    }


def find_fingers(tree: PointTree, meanings: dict[int, Meaning], wrist: int) -> dict[str, tuple[int, ...]]:
    """Each finger's points, from the palm to the tip."""
    hand = tree.below(wrist)[1:]
    named = {finger: [point for point in hand if meanings[point].part == finger] for finger in FINGERS}
    tips = {finger: tree.deepest(tree.below(points[-1])) for finger, points in named.items() if points}
    if len(tips) < 2:
        tips = _finger_tips_by_shape(tree, wrist) or tips
    shared = {tree.fork(a, b) for a, b in combinations(tips.values(), 2)} | {wrist}
    return {
        finger: tuple(tree.between(tree.deepest(shared.intersection(tree.paths[tip])), tip))
        for finger, tip in tips.items()
        if tip not in shared
    }


def _named_pair(
    tree: PointTree, meanings: dict[int, Meaning], kind: tuple[str, str, str]
) -> tuple[Limb, Limb] | None:
    ends = []
    for side in SIDES:
        named = [point for point, meaning in meanings.items() if meaning == Meaning(side, kind[2])]
        if not named:
            return None
        ends.append(tree.deepest(named))
    return (
        _fit_pair(tree, meanings, kind, *ends) if tree.paths[ends[0]][0] == tree.paths[ends[1]][0] else None
    )


def _pairs_by_shape(
    tree: PointTree, meanings: dict[int, Meaning]
) -> dict[tuple[str, str, str], tuple[Limb, Limb]]:
    """The four longest branches are the limbs, and the two that part furthest from the root are the arms."""
    leaves = tree.longest_branches(next(iter(meanings)), 4)
    if len(leaves) < 4 or _is_hand(tree, leaves):
        return {}

    def like_arms(pair: tuple[int, int]) -> tuple[float, float]:
        return tree.depths[tree.fork(*pair)], -tree.depths[list(pair)].sum()

    hands = max(combinations(leaves, 2), key=like_arms)
    feet = [leaf for leaf in leaves if leaf not in hands]
    arms, legs = _fit_pair(tree, meanings, ARM, *hands), _fit_pair(tree, meanings, LEG, *feet)
    if not arms or not legs:
        return {}
    places = tree.places
    trunk = places[:, [arms[0][0], arms[1][0]]].mean(axis=1) - places[:, [legs[0][0], legs[1][0]]].mean(
        axis=1
    )
    forward = sum(_forward_of_leg(places, leg, toe) for leg, toe in zip(legs, feet, strict=True))
    leftward = np.cross(trunk, forward)

    def left_first(pair: tuple[Limb, Limb]) -> tuple[Limb, Limb]:
        across = places[:, pair[0][0]] - places[:, pair[1][0]]
        return pair if (across * leftward).sum() >= 0 else (pair[1], pair[0])

    return {ARM: left_first(arms), LEG: left_first(legs)}


def _is_hand(tree: PointTree, leaves: list[int]) -> bool:
    """A hand's branches all leave one way from the wrist; a body's arms and legs leave opposite ways."""
    hub = min((tree.fork(*pair) for pair in combinations(leaves, 2)), key=lambda fork: tree.depths[fork])
    # A third of the way out: nearer in, a root set off from the body would make them all look alike.
    thirds = {leaf: tree.depths[hub] + (tree.depths[leaf] - tree.depths[hub]) / 3 for leaf in leaves}
    starts = [next(p for p in tree.paths[leaf] if tree.depths[p] >= third) for leaf, third in thirds.items()]
    rays = unit(tree.places[:, starts] - tree.places[:, [hub]])
    return bool(lengths(rays.mean(axis=1)).mean() > 0.85)


def _forward_of_leg(places: Floats, leg: Limb, toe: int) -> Floats:
    """Knees bend forward and toes point forward."""
    hip, knee, ankle = (places[:, point] for point in leg)
    forward: Floats = knee - (hip + ankle) / 2 + places[:, toe] - ankle
    return forward


def _fit_pair(
    tree: PointTree, meanings: dict[int, Meaning], kind: tuple[str, str, str], *ends: int
) -> tuple[Limb, Limb] | None:
    fork = tree.fork(*ends)
    first, second = (_fit_limb(tree, meanings, kind, tree.between(fork, end)) for end in ends)
    if not first or not second:
        return None
    shorter, longer = sorted(tree.depths[limb[2]] - tree.depths[limb[0]] for limb in (first, second))
    return (first, second) if shorter > 0.6 * longer else None


def _fit_limb(
    tree: PointTree, meanings: dict[int, Meaning], kind: tuple[str, str, str], chain: list[int]
) -> Limb | None:
    """The three points of `chain` that best make two long, straight bones of human proportion."""

    def misfit(limb: Limb) -> float:
        top, middle, end = limb
        upper, lower = tree.distance(top, middle), tree.distance(middle, end)
        if min(upper, lower) <= 0:
            return np.inf
        bent = (tree.depths[end] - tree.depths[top]) / (upper + lower) - 1
        named = (meanings[middle].part == kind[1]) + (meanings[end].part == kind[2])
        # Of coincident joints, the last carries the bone and the first carries the whole hand.
        tie = 1e-5 * (chain.index(end) - chain.index(middle) - chain.index(top))
        proportion = abs(np.log(lower / upper / _LOWER_TO_UPPER[kind]))
        no_hand_or_foot = 0.4 * (end not in tree.parents)
        # A collarbone starts on the spine, and a thumb leaves no sooner than the wrist.
        on_spine = 0.8 * (tree.depths[top] - tree.depths[tree.parents[chain[0]]] < 0.05 * upper)
        past_thumb = 0.5 * any(tree.distance(twig, end) > 0.05 * lower for twig in tree.twigs(middle, end))
        oddities = no_hand_or_foot + on_spine + past_thumb
        return float(proportion + 20 * bent - 0.6 * np.log(upper + lower) + oddities - named + tie)

    best = min(combinations(chain[:_MOST_POINTS_IN_LIMB], 3), key=misfit, default=None)
    return best if best and np.isfinite(misfit(best)) else None


def _finger_tips_by_shape(tree: PointTree, wrist: int) -> dict[str, int]:
    """Of five branches the thumb is the shortest or least parallel; the rest follow it across the palm."""
    tips = tree.longest_branches(wrist, len(FINGERS))
    if len(tips) < len(FINGERS) or any(len(tree.between(wrist, tip)) < 3 for tip in tips):
        return {}
    knuckles = {tip: tree.paths[tip][-3] for tip in tips}
    rays = unit(tree.places[:, list(knuckles.values())] - tree.places[:, [wrist]])
    apart = lengths(rays - np.median(rays, axis=1, keepdims=True)).mean(axis=0)
    reach = np.array([tree.distance(wrist, knuckle) for knuckle in knuckles.values()])
    thumb = tips[int(np.argmax(apart - reach / max(reach.max(), 1e-20)))]

    def gap(a: int, b: int) -> float:
        return tree.distance(knuckles[a], knuckles[b])

    others = [tip for tip in tips if tip != thumb]
    outermost = max(combinations(others, 2), key=lambda pair: gap(*pair))
    index = min(outermost, key=lambda tip: gap(tip, thumb))
    return dict(zip(FINGERS, [thumb, *sorted(others, key=lambda tip: gap(tip, index))], strict=True))
