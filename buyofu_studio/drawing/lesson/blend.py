"""The page's slider between two dancers: the blend at a few ratios, between which the player mixes."""

from dataclasses import replace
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
    from buyofu_studio.project.making.blending import pair_of

    # The lesson names the first dancer's steps, so they lead even where the other has the greater share.
    pair = replace(pair_of(document, setup, within(progress, 0, 0.4)), led_by_b=None)
    side, first = setup.sides[0], pair.a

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
