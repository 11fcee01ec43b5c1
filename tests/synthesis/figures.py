"""Small takes whose every place can be worked out. Lengths are in metres, and the rate is 30."""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.spatial.transform import Rotation

from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.motion.body_map import BodyMap
from buyofu_studio.numerics.rotations import quaternions
from tests.motion import stick_figure

FEET = ("left_foot", "right_foot")
_SLIDES = ("Xposition", "Yposition", "Zposition")


@cache
def _standing():
    return stick_figure.dancer().at(np.zeros(1), 30)


def figure(frames, **turns):
    """The stick figure, with a rotation vector in each frame for the joints named."""
    still = _standing()
    rotations = np.repeat(still.rotations, frames, axis=0)
    for joint, vectors in turns.items():
        rotations[:, still.skeleton.names.index(joint)] = Rotation.from_rotvec(vectors).as_quat()
    return replace(still, translations=np.repeat(still.translations, frames, axis=0), rotations=rotations)


def swung(*centres, frames=150, size=1):
    """About one axis, with a bell of speed at each centre."""
    speed = np.exp(-0.5 * ((np.arange(frames)[:, None] - centres) / 6) ** 2).sum(axis=1)
    return (speed.cumsum() - speed / 2)[:, None] * [0, 0, 0.04 * size]


def shifted(motion, way):
    """Moved by one vector, or by one for each frame."""
    translations = motion.translations + np.reshape(way, (-1, 1, 3))
    return replace(motion, translations=translations.astype(np.float32))


def wandering(frames, seed):
    chance, time = np.random.default_rng(seed), np.arange(frames)[:, None]

    def wave():
        return 0.5 * np.sin(time * chance.uniform(0.05, 0.2, 3) + chance.uniform(0, 6, 3))

    motion = figure(frames, LeftArm=wave(), RightArm=wave(), LeftUpLeg=wave(), Spine=wave() * [1, 0, 0])
    way = wave()
    return shifted(motion, way - way[0])


def crouching(frames=1, bend=0.6, **turns):
    angles = {"UpLeg": -bend, "Leg": 2 * bend, "Foot": -bend}
    legs = {f"{side}{joint}": [angle, 0, 0] for side in ("Left", "Right") for joint, angle in angles.items()}
    return figure(frames, **legs | turns)


def turning_to(degrees, frames=120):
    """On the spot, in the first second."""
    share = np.minimum(np.arange(frames) / 30, 1)[:, None]
    return crouching(frames, Hips=share * [0, np.radians(degrees), 0])


def walking_to(place, frames=101):
    return shifted(crouching(frames), np.linspace(0, 1, frames)[:, None] * place)


def lone_joint():
    skeleton = Skeleton(("tip",), (-1,), np.zeros((1, 3)), (("Zrotation",),))
    turns = quaternions.from_rotation_vectors(np.linspace([[0, 0, 0]], [[0, 0, 1]], 12, dtype=np.float32))
    return Motion(skeleton, 30, np.zeros((12, 0, 3), np.float32), turns)


def rod(way, swing=0, fps=30):
    """No human: a sliding joint with a tip a metre out along X, which swings about Y. Its height is 2."""
    skeleton = Skeleton(("rod",), (-1,), np.zeros((1, 3)), (_SLIDES,), (0,), np.array([[1.0, 0, 0]]))
    rotations = Rotation.from_rotvec(np.broadcast_to(swing, len(way))[:, None] * [0, 1, 0]).as_quat()
    body = BodyMap({"pelvis": 0}, {}, (0, 1), (0, 1, 0), 2, 0)
    return Motion(skeleton, fps, np.float32(way)[:, None], np.float32(rotations)[:, None], (), body)


def with_body(motion, **changes):
    return replace(motion, given_body=replace(motion.body, **changes))


def without_roles(motion, *roles):
    return with_body(motion, roles={role: at for role, at in motion.body.roles.items() if role not in roles})


def calibrated(motion):
    """With a calibration pose in frame 0."""
    rotations = motion.rotations.copy()
    rotations[0] = figure(1, Spine=[-1.5, 0, 0]).rotations[0]
    return replace(motion, rotations=rotations)


def _carried(motion, turn, origin=(0, 0, 0)):
    """The root's translations and all rotations, once the root is moved from `origin` and then turned."""
    translations, rotations = motion.translations.copy(), motion.rotations.copy()
    translations[:, 0] = turn.apply(translations[:, 0] - origin)
    rotations[:, 0] = (turn * Rotation.from_quat(rotations[:, 0].astype(float))).as_quat()
    return translations, rotations


def z_up(motion):
    """The same dance in a file whose Z is up: what was at (x, y, z) is at (x, −z, y)."""
    translations, rotations = _carried(motion, Rotation.from_euler("x", 90, degrees=True))
    return with_body(replace(motion, translations=translations, rotations=rotations), up=(0, 0, 1))


def hung(motion, place=(0.5, -0.25, 2), turn=(0.3, 1.1, -0.6), slides=True):
    """The same dance in the world, under one more root, which stays at `place` and is turned."""
    own, body, turn = motion.skeleton, motion.body, Rotation.from_rotvec(turn)
    skeleton = Skeleton(
        (f"Root{len(own)}", *own.names),
        (-1, *(parent + 1 for parent in own.parents)),
        np.vstack([(0, 0, 0) if slides else place, own.offsets]),
        (_SLIDES * slides, *own.channels),
    )
    translations, rotations = _carried(motion, turn.inv(), place)
    if slides:
        translations = np.insert(translations, 0, place, axis=1)
    roles = {role: point + 1 for role, point in body.roles.items()}
    body = replace(body, roles=roles, fingers={}, members=tuple(point + 1 for point in body.members))
    return Motion(
        skeleton, motion.fps, translations, np.insert(rotations, 0, turn.as_quat(), axis=1), (), body
    )


def places(motion, *roles):
    return motion.positions()[:, [motion.body.roles[role] for role in roles]]


def turns(motion, joint):
    return Rotation.from_quat(motion.rotations[:, motion.skeleton.names.index(joint)].astype(float))
