"""A take's hand as channels, channels as a hand, and channels played on a dancer's hand."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion.body_map import FINGERS, SIDES
from buyofu_studio.motion.channels import ANGLE_NAMES, Channels, finger_of
from buyofu_studio.motion.hands.rig import HandRig, finger_joints
from buyofu_studio.motion.hands.standard_hand import hand_body, hand_skeleton, local_rotations
from buyofu_studio.motion.hands.wiring import wiring_of
from buyofu_studio.motion.parts import HAND_SIDES
from buyofu_studio.motion.recording import Motion
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.interpolation import smoothstep
from buyofu_studio.numerics.rotations import quaternions

_BLOCK = 2048  # frames posed at once
_EASE = 0.25  # seconds

_hands: WeakKeyDictionary[Motion, dict[str, Motion]] = WeakKeyDictionary()


def has_hand(motion: Motion, side: str) -> bool:
    """Whether the take has this wrist, and five fingers of two joints or more."""
    return motion.body.has(f"{side}_wrist") and all(
        len(finger_joints(motion, side, finger)) > 1 for finger in FINGERS
    )


def lone_hand(motion: Motion) -> str | None:
    """The part, such as "left_hand", if the take is of one hand and no body."""
    if any(motion.body.has(f"{side}_{joint}") for side in SIDES for joint in ("shoulder", "hip")):
        return None
    parts = [part for part, side in HAND_SIDES.items() if has_hand(motion, side)]
    return parts[0] if len(parts) == 1 else None


def hand_channels(motion: Motion, side: str) -> Channels:
    """The glove's table if there is one, else the 45 angles. Raises `BuyofuError` without that hand."""
    _check_hand(motion, side)
    if motion.glove is not None:
        return motion.glove
    rig, frames = HandRig(motion, side), np.maximum(np.arange(len(motion)), motion.first_danced_frame)
    return angle_channels(
        np.concatenate([rig.angles(frames[block]) for block in _blocks(frames)]), motion.fps
    )


def angle_channels(angles: Floats, fps: float) -> Channels:
    """The standard hand's `(frames, 5, 3, 3)` angles as channels."""
    values = angles.reshape(len(angles), -1).astype(np.float32)
    return Channels(ANGLE_NAMES, tuple(map(finger_of, ANGLE_NAMES)), values, fps, are_angles=True)


def hand_from(channels: Channels, side: str) -> Motion:
    """The standard hand, moved by angles or by raw sensors, each of which is scaled by its own range."""
    rotations = local_rotations(wiring_of(channels, side).angles(channels.values), side)
    still = np.zeros((len(channels), 1, 3), np.float32)
    return Motion(hand_skeleton(side), channels.fps, still, rotations, (), hand_body(side), channels)


def hand_motion(motion: Motion, side: str) -> Motion:
    """The take's hand as the standard hand, frame for frame. It is kept for as long as `motion` lives."""
    _check_hand(motion, side)
    if motion.glove is not None:
        return motion
    known = _hands.setdefault(motion, {})
    if side not in known:
        known[side] = hand_from(hand_channels(motion, side), side)
    return known[side]


def put_on_hand(motion: Motion, side: str, channels: Channels, start: int, end: int) -> Motion:
    """`motion` with this hand's fingers playing `channels`, stretched over frames `start` to `end`."""
    _check_hand(motion, side)
    if motion.rotations is None or not 0 <= start < end <= len(motion):
        raise BuyofuError(
            tr(
                "Frames {start} to {end} are not a stretch of this take, which has {frames} frames.",
                start=start,
                end=end,
                frames=len(motion),
            )
        )
    rig, frames = HandRig(motion, side), np.arange(start, end)
    played = channels.at(np.linspace(0, len(channels) - 1, len(frames)), motion.fps)
    angles, shares = wiring_of(channels, side).angles(played.values), _eased(frames, motion)
    rotations, joints = motion.rotations.copy(), [bone.joint for bone in rig.bones]
    for block in _blocks(frames):
        own = frames[block, None], joints
        wanted = rig.rotations(frames[block], angles[block])
        rotations[own] = quaternions.slerp(rotations[own], wanted, shares[block, None])
    # A glove's table no longer tells what the fingers do.
    return replace(motion, rotations=rotations, given_body=motion.body, glove=None)


def _eased(frames: Ints, motion: Motion) -> Floats:
    """How much of the new movement shows in each frame. There is nothing to ease from at a take's ends."""
    length = max(min(_EASE * motion.fps, len(frames) / 4), 1)
    since = frames - frames[0] + 1 if frames[0] > 0 else length
    until = frames[-1] - frames + 1 if frames[-1] < len(motion) - 1 else length
    share = np.broadcast_to(np.minimum(np.minimum(since, until) / length, 1), frames.shape)
    return smoothstep(share)


def _blocks(frames: Ints) -> list[slice]:
    return [slice(start, start + _BLOCK) for start in range(0, len(frames), _BLOCK)]


def _check_hand(motion: Motion, side: str) -> None:
    if not has_hand(motion, side):
        raise BuyofuError(
            tr("This take has no left hand with fingers.")
            if side == "left"
            else tr("This take has no right hand with fingers.")
        )
