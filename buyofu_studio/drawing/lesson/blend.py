"""The page's slider between two dancers: the blend at a few ratios, between which the player mixes."""

from functools import partial

import numpy as np

from buyofu_studio.drawing.lesson.dancer import CAMERA_RATE, Dancer, Json
from buyofu_studio.drawing.lesson.packing import Fidelity
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.progress import Progress, nth_of, within
from buyofu_studio.project.document import Document
from buyofu_studio.project.items.blends import BlendSetup
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.mix import Mix

RATIOS = (1 / 3, 2 / 3, 1.0)  # 0 is the take itself
_CLOSE = Fidelity(rate=12, step=0.003, tolerance=0.02)


def blend_layers(document: Document, setup: BlendSetup, dancer: Dancer, progress: Progress) -> list[Json]:
    """Each is in step with the first dancer. Its `pace` is how fast the clock runs for the blend's timing."""
    from buyofu_studio.synthesis.style.pairing import pair_up

    side, (first, second) = setup.sides[0], (side.motion_in(document) for side in setup.sides)
    pair = pair_up(first, second, setup.method, within(progress, 0, 0.3))
    if setup.stops is not None:
        pair = pair.realigned(pair.alignment.with_stops(setup.stops), within(progress, 0.3, 0.4))

    def pose(blend: Blend, frames: Ints) -> tuple[Floats, Floats]:
        return blend.at(blend.frame_of((frames - side.start).astype(float))).pose(slice(None))

    moments = np.append(np.arange(0, len(first) - 1, first.fps / CAMERA_RATE), len(first) - 1)
    layers = []
    for number, ratio in enumerate(RATIOS):
        blend, share = Blend(pair, Mix(ratio)), nth_of(within(progress, 0.4, 1), number, len(RATIOS))
        pace = np.diff(moments) / np.maximum(np.diff(blend.frame_of(moments)), 1e-6)
        movement = dancer.movement(partial(pose, blend), range(side.start, side.end), _CLOSE, share)
        layers.append(movement | {"pace": pace.clip(0.1, 10).round(3).tolist()})
    return layers
