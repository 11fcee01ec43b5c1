"""The design of a hand: with fingers where the rig has them, and as a mitten where it does not."""

from itertools import pairwise

import numpy as np

from buyofu_studio.motion import FINGERS
from buyofu_studio.motion.figure.pieces import Blueprint, Piece, Place, at, between, towards
from buyofu_studio.motion.figure.solids import SIDE_COLOURS, TRUNK, Colour
from buyofu_studio.numerics.arrays import lengths, unit

_HAND_LENGTH = 0.105  # of a body's height
_PALM = 0.0088  # half its thickness
Chain = tuple[int, ...]


def add_hand(plan: Blueprint, side: str, scale: float = 1.0) -> None:
    wrist, part = plan.body.roles[f"{side}_wrist"], f"{side}_hand"
    thumb, *others = (plan.body.fingers.get(f"{side}_{finger}", ()) for finger in FINGERS)
    fingers = [chain[-4:] for chain in others if len(chain) > 1]

    def add(
        start: Place, end: Place, radii: tuple[float, float], across: Place | None = None, breadth: float = 1
    ) -> None:
        plan.pieces.append(
            Piece(start, end, (scale * radii[0], scale * radii[1]), _skin(side), across, breadth, part)
        )

    for chain, thickness in ((thumb, 0.0078), *((chain, 0.0059) for chain in fingers if len(fingers) > 1)):
        for (a, b), radii in zip(
            pairwise(chain), pairwise(np.linspace(thickness, 0.0045, len(chain))), strict=True
        ):
            add(at(a), at(b), radii)
        for knuckle in chain[:1]:
            add(at(wrist), at(knuckle), (0.0095, 1.04 * thickness))
    if len(fingers) > 1:
        first, last = at(fingers[0][0]), at(fingers[-1][0])
        middle, across = between(first, last), towards(first, last)
        half_width = _length(plan, first, last) / 2 / scale + 0.0055
        heel, top = (between(at(wrist), middle, share) for share in (0.12, 0.92))
        add(heel, top, (0.85 * _PALM, _PALM), across, half_width / _PALM)
        add(at(wrist), between(at(wrist), middle, 0.45), (0.011, _PALM), across, 1.45)
    else:
        across_thumb = towards(at(wrist), at(thumb[-1])) if thumb else None
        radii, breadth = ((0.012, 0.0095), 1.8) if thumb else ((0.016, 0.012), 1.0)
        add(*_mitten(plan, side, fingers[0] if fingers else (), thumb), radii, across_thumb, breadth)


def add_lone_hand(plan: Blueprint) -> None:
    """A hand with no body is as tall on the stage as a dancer, and as much thicker."""
    side = next(iter(plan.body.fingers)).partition("_")[0]
    wrist, chains = plan.body.roles[f"{side}_wrist"], plan.body.fingers.values()
    reach = max(sum(_length(plan, at(a), at(b)) for a, b in pairwise((wrist, *chain))) for chain in chains)
    knuckles = np.mean([plan.sample(at(chain[-4:][0])) for chain in chains], axis=0)
    cuff, scale = plan.anchor(wrist, 1.3 * plan.sample(at(wrist)) - 0.3 * knuckles), reach / _HAND_LENGTH
    add_hand(plan, side, scale)
    plan.pieces.append(Piece(cuff, at(wrist), (0.012 * scale, 0.0115 * scale), SIDE_COLOURS[side]))


def _mitten(plan: Blueprint, side: str, finger: Chain, thumb: Chain) -> tuple[Place, Place]:
    """Its two ends: along the one finger or the End Site, or failing those along the forearm."""
    wrist = plan.body.roles[f"{side}_wrist"]
    origin, carrier = plan.sample(at(wrist)), wrist
    onward = (
        unit(origin - plan.sample(plan.role(f"{side}_elbow")))
        if plan.body.has(f"{side}_elbow")
        else 0 * origin
    )
    below = finger or [
        point for point, parent in enumerate(plan.parents) if parent == wrist and point not in thumb
    ]
    if below and _length(plan, at(wrist), at(below[-1])) > 0.01:
        onward, carrier = unit(plan.sample(at(below[-1])) - origin), below[-1]
    return plan.anchor(wrist, origin + 0.012 * onward), plan.anchor(carrier, origin + 0.07 * onward)


def _length(plan: Blueprint, a: Place, b: Place) -> float:
    return float(lengths(plan.sample(towards(a, b))).mean())


def _skin(side: str) -> Colour:
    red, green, blue = (0.62 * own + 0.38 * pale for own, pale in zip(SIDE_COLOURS[side], TRUNK, strict=True))
    return red, green, blue
