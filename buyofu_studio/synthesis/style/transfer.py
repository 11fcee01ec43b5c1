"""One dancer's style, laid on the same movements in another take."""

from collections.abc import Sequence

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.interpolation import lerp
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, nth_of, silent
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.decomposition import rotations_of
from buyofu_studio.synthesis.style.mix import Method, Mix
from buyofu_studio.synthesis.style.pairing import pair_up

_WHOLE = Method(by_steps=False)  # the codes have already said that these are one step
_EASE = 0.2  # seconds over which the donor's style sets in after a stop, and fades before one


def lay_style(
    target: Motion,
    segments: Sequence[tuple[int, int, Motion, int, int]],
    amount: float = 1.0,
    progress: Progress = silent,
) -> Motion:
    """`target` with its own timing and stop poses, going between them in the way of the donors.

    A segment is `(start, end, donor, donor_start, donor_end)`, ends exclusive.
    """
    mix = Mix(ratio=0, style=amount)
    translations, rotations = target.translations.copy(), rotations_of(target).copy()
    for index, (start, end, donor, donor_start, donor_end) in enumerate(segments):
        if not (0 <= start <= end <= len(target) and 0 <= donor_start <= donor_end <= len(donor)):
            raise BuyofuError(tr("A segment lies outside its take."))
        if min(end - start, donor_end - donor_start) < 3:  # nothing lies between its ends
            continue
        own = target.cut(start, end)
        pair = pair_up(own, donor.cut(donor_start, donor_end), _WHOLE, nth_of(progress, index, len(segments)))
        styled, share = Blend(pair, mix).render(), _eased(pair.split[0].keys, _EASE * target.fps)[:, None]
        rotations[start:end] = quaternions.slerp(rotations_of(own), rotations_of(styled), share)
        translations[start:end] = lerp(own.translations, styled.translations, share[..., None])
    return Motion(target.skeleton, target.fps, translations, rotations, (), target.body)


def _eased(keys: Ints, frames: float) -> Floats:
    """For each frame, from 0 at a key to 1 well between two. A borrowed style has a corner at every key."""
    every = np.arange(keys[-1] + 1)
    after = np.maximum(np.searchsorted(keys, every), 1)
    rise, fall = (np.minimum(gap / frames, 1) for gap in (every - keys[after - 1], keys[after] - every))
    share: Floats = np.sin(rise * np.pi / 2) * np.sin(fall * np.pi / 2)
    return share
