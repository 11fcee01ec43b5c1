"""A motion as seen in a mirror."""

from dataclasses import replace

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion.recording import Motion
from buyofu_studio.motion.retargeting.retarget import Transfer


def mirrored(motion: Motion) -> Motion:
    """`motion` with left and right swapped, on its own skeleton, which need not be symmetric."""
    return Transfer(reflection(motion), motion).of(0, len(motion))


def reflection(motion: Motion) -> Motion:
    """The exact mirror image. Its skeleton is reflected too: the joints named left are its right side."""
    skeleton, body = motion.skeleton, motion.body
    if motion.rotations is None or not body.is_human:
        raise BuyofuError(tr("Only a skeleton with two arms and two legs can be mirrored."))
    flip = 1 - 2 * np.abs(body.upright[0])
    return replace(
        motion,
        skeleton=replace(skeleton, offsets=skeleton.offsets * flip, tip_offsets=skeleton.tip_offsets * flip),
        translations=motion.translations * flip,
        rotations=motion.rotations * np.array([*-flip, 1], np.float32),
        given_body=replace(
            body,
            roles={_opposite(role): point for role, point in body.roles.items()},
            fingers={_opposite(finger): chain for finger, chain in body.fingers.items()},
        ),
    )


def _opposite(role: str) -> str:
    side, mark, part = role.partition("_")
    return {"left": "right", "right": "left"}.get(side, side) + mark + part
