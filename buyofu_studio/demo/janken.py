"""A synthetic hand that plays rock, scissors, paper."""

import numpy as np

from buyofu_studio.demo.performance import Performance
from buyofu_studio.i18n import tr
from buyofu_studio.motion.channels import FLEXION, SPREAD
from buyofu_studio.motion.hands.conversions import angle_channels, hand_from
from buyofu_studio.motion.hands.limits import naturalised
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.synthesis.gesture.shapes import BUILT_IN

_FPS, _SEED, _SHAPES_PLAYED = 30.0, 7, 45
_STRAIGHT, _CURLED = (4, 5, 3), (82, 98, 52)
_OPEN_THUMB, _FOLDED_THUMB = (-2, 4, 2), (52, 38, 36)
_SHAPES = {  # each finger's flexion at its three joints, and the spread of each at the palm
    "rock": ([_FOLDED_THUMB, _CURLED, _CURLED, _CURLED, _CURLED], (0, 0, 0, 0, 0)),
    "scissors": ([_FOLDED_THUMB, _STRAIGHT, _STRAIGHT, _CURLED, _CURLED], (0, 13, -7, 0, 0)),
    "paper": ([_OPEN_THUMB, _STRAIGHT, _STRAIGHT, _STRAIGHT, _STRAIGHT], (0, 10, 0, -8, -18)),
}
_VARIATION = np.array([0.4, 0.8, 2.0])  # degrees of twist, spread and flexion from one showing to the next
_TREMOR, _TREMOR_FRAMES = 0.15, 9  # a share of the variation
_CHANGE, _HOLD, _FINGER_LAG = (0.3, 0.42), (0.5, 0.85), 0.05  # seconds
_THUMB_LAG = 0.1  # the thumb closes over the fingers, so it comes last and leaves first


def janken() -> Performance:
    """The same on every call. A step is the change into a shape and then its hold."""
    chance = np.random.default_rng(_SEED)
    pieces: list[Floats] = []
    steps, start = [], 0
    titles = {shape.name: shape.title for shape in BUILT_IN}
    for name in _order(chance):
        shape = _shown(name, chance)
        pieces.append(_change(pieces[-1][-1] if pieces else shape, shape, chance))
        steps.append((start, start := start + len(pieces[-1]), titles[name]))
    angles = np.concatenate(pieces)
    channels = naturalised(angle_channels(angles + _tremor(angles.shape, chance), _FPS))
    return Performance(tr("Rock, scissors, paper (synthetic)"), hand_from(channels, "right"), tuple(steps))


def _order(chance: np.random.Generator) -> list[str]:
    """No shape follows itself, and the next is the one that has least often followed the last two."""
    order = ["paper", "rock"]
    while len(order) < _SHAPES_PLAYED:
        played = list(zip(order, order[1:], order[2:], strict=False))
        others = (name for name in _SHAPES if name != order[-1])
        order.append(
            min(others, key=lambda name: played.count((order[-2], order[-1], name)) + chance.random())
        )
    return order


def _shown(name: str, chance: np.random.Generator) -> Floats:
    angles = np.zeros((5, 3, 3))
    angles[..., FLEXION], angles[:, 0, SPREAD] = _SHAPES[name]
    return chance.normal(angles, _VARIATION)


def _change(old: Floats, new: Floats, chance: np.random.Generator) -> Floats:
    """Each finger moves with the least jerk, and at a moment of its own."""
    seconds, lags = chance.uniform(*_CHANGE), chance.uniform(0, _FINGER_LAG, 5)
    thumb_closing = (new - old)[0, 0, FLEXION] / _FOLDED_THUMB[0]
    lags[0] += _THUMB_LAG * thumb_closing
    times = np.arange(round((seconds + chance.uniform(*_HOLD)) * _FPS))[:, None] / _FPS
    share = np.clip((times - lags + lags.min()) / seconds, 0, 1)[..., None, None]
    angles: Floats = old + (new - old) * share**3 * (10 - 15 * share + 6 * share**2)
    return angles


def _tremor(shape: tuple[int, ...], chance: np.random.Generator) -> Floats:
    window = np.hanning(_TREMOR_FRAMES)
    noise = chance.normal(0, _TREMOR * _VARIATION, shape)
    return np.apply_along_axis(np.convolve, 0, noise, window / np.linalg.norm(window), "same")
