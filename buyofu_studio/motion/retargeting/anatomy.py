"""How a rig's joint axes lie in the body, learned from its motion: a rest pose need not be a human pose."""

from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
from scipy.spatial.transform import Rotation

from buyofu_studio.motion.body_map import ARM, LEG, SIDES
from buyofu_studio.motion.recording import Motion
from buyofu_studio.motion.skeleton import Skeleton
from buyofu_studio.numerics.arrays import Floats, lengths, unit
from buyofu_studio.numerics.rotations import quaternions

_SURVEY = 96  # frames
_QUARTER_TURNS = Rotation.create_group("O").as_quat().astype(np.float32)
_LARGEST_HABIT = np.radians(70)  # a joint that is turned further than this on average has other axes
_STRAIGHT_LIMB = 0.02  # the weight of the usual hinge, which decides for a limb that never bends
_NEAR_HIPS = 0.2  # body heights


class Anatomy:
    """A joint's world rotation times its `frames` entry is that of the body part, whatever the rig."""

    def __init__(self, motion: Motion) -> None:
        assert motion.rotations is not None
        self.skeleton, self.body = motion.skeleton, motion.body
        first = motion.first_danced_frame
        self.survey = np.linspace(first, len(motion) - 1, min(_SURVEY, len(motion) - first)).astype(int)
        self.places = motion.points(self.survey)
        self.usual_rotations = _mean_rotation(motion.rotations[self.survey])
        self.usual_translations = np.median(motion.translations[self.survey], axis=0)
        self._world = world_rotations(self.skeleton, motion.rotations[self.survey])
        self.frames: dict[int, Floats] = {}
        self.chains: dict[str, list[int]] = {}  # joints that share one bend, after the joint they hang from
        self.bones: dict[str, tuple[int, int]] = {}  # a joint, and the point at which it aims
        self.hips: list[int] = []  # the joints that turn with the pelvis
        if self.body.is_human:
            self._learn_trunk()
            for side in SIDES:
                self._learn_side(side)
        self.mover = self._find_mover(motion.translations[self.survey])

    def path(self, point: int) -> list[int]:
        """From the root to `point`."""
        parent = self.skeleton.point_parents[point]
        return [*self.path(parent), point] if parent >= 0 else [point]

    def line(self, start: int, end: int) -> Floats:
        return self.places[:, end] - self.places[:, start]

    def seen_from(self, joint: int, vectors: Floats) -> Floats:
        """The mean direction, in the axes of `joint`, of a world vector for each frame of the survey."""
        return unit(quaternions.rotate(quaternions.inverse(self._world[:, joint]), vectors).mean(axis=0))

    def trunk(self, places: Floats) -> Floats:
        """From the middle of the hips to the middle of the shoulders."""
        shoulders: Floats = places[:, [self.body.roles[f"{side}_shoulder"] for side in SIDES]].mean(axis=1)
        return shoulders - self.body.centre(places)

    def _find_mover(self, translations: Floats) -> int | None:
        """Which of the sliding joints carries the dancer about: not a root that stays where it is."""
        above = self.path(self.chains["spine"][0] if self.chains else self.body.roles["pelvis"])
        slots = [slot for slot, joint in enumerate(self.skeleton.sliding) if joint in above]
        spread = lengths(translations.std(axis=0))
        return max(reversed(slots), key=lambda slot: spread[slot], default=None)

    def _between(self, top: int, bottom: int) -> list[int]:
        """The joints on the way to `bottom`, from where the way to `top` leaves it."""
        above, path = set(self.path(top)), self.path(bottom)
        return [joint for joint in path[sum(joint in above for joint in path) - 1 :] if self._turns(joint)]

    def _turns(self, point: int) -> bool:
        return point < len(self.skeleton)

    def _learn_trunk(self) -> None:
        roles = self.body.roles
        spine, centre = self._between(roles["pelvis"], roles["chest"]), self.body.centre(self.places)
        self.hips = [
            joint
            for joint in self.path(roles["pelvis"])
            if joint in (spine[0], roles["pelvis"])
            or lengths(self.places[:, joint] - centre).max() < _NEAR_HIPS * self.body.height
        ]
        pelvis, leftward = roles["pelvis"], self.line(roles["right_hip"], roles["left_hip"])
        self._set_frame(pelvis, leftward, self.trunk(self.places))
        for joint in self.hips:
            self._set_frame(joint, self._axis(pelvis, 0), self._axis(pelvis, 1))
        self._follow("spine", spine)
        self._follow("neck", self._between(roles["chest"], roles.get("head", roles["chest"])))

    def _learn_side(self, side: str) -> None:
        roles = self.body.roles
        arm, leg = ([roles[f"{side}_{joint}"] for joint in limb] for limb in (ARM, LEG))
        self._follow(f"{side}_collar", self._between(roles["chest"], arm[0])[:-1])
        elbow_hinge = np.cross(unit(self.line(*arm[:2])), self._axis(roles["chest"], 2))
        for names, limb, usual_hinge in ((ARM, arm, elbow_hinge), (LEG, leg, self._axis(roles["pelvis"], 0))):
            bend = np.cross(unit(self.line(*limb[:2])), unit(self.line(*limb[1:])))
            hinge = bend * lengths(bend)[:, None] + _STRAIGHT_LIMB * usual_hinge
            for name, (joint, end) in zip(names, pairwise(limb), strict=False):
                self._set_frame(joint, self.line(joint, end), hinge)
                self.bones[f"{side}_{name}"] = joint, end
        self._follow(f"{side}_hand", self._between(*arm[1:]))
        if (toe := roles.get(f"{side}_toe")) is not None:
            self._set_frame(leg[2], self.line(leg[2], toe), self._axis(leg[1], 1))
            self.bones[f"{side}_foot"] = leg[2], toe
            self._follow(f"{side}_toes", self._between(leg[2], toe))

    def _axis(self, joint: int, axis: int) -> Floats:
        part = quaternions.multiply(self._world[:, joint], self.frames[joint])
        return quaternions.to_matrices(part)[..., axis]

    def _set_frame(self, joint: int, along: Floats, across: Floats) -> None:
        self.frames[joint] = frame_of(self.seen_from(joint, along), self.seen_from(joint, across))

    def _follow(self, name: str, chain: list[int]) -> None:
        """Joints with no landmarks have their parent's axes, but for the quarter turns of some rigs."""
        self.chains[name] = chain
        for parent, joint in pairwise(chain):
            usual, rest = self.usual_rotations[joint], quaternions.IDENTITY
            if abs(usual[3]) < np.cos(_LARGEST_HABIT / 2):
                rest = _QUARTER_TURNS[np.argmax(np.abs(_QUARTER_TURNS @ usual))]
            self.frames[joint] = quaternions.multiply(quaternions.inverse(rest), self.frames[parent])


_LEARNED: WeakKeyDictionary[Motion, Anatomy] = WeakKeyDictionary()


def anatomy_of(motion: Motion) -> Anatomy:
    """Remembered while `motion` lives, for a take on which many others are put."""
    if motion not in _LEARNED:
        _LEARNED[motion] = Anatomy(motion)
    return _LEARNED[motion]


def world_rotations(skeleton: Skeleton, rotations: Floats) -> Floats:
    world = rotations.copy()
    for joint, parent in enumerate(skeleton.parents):
        if parent >= 0:
            world[:, joint] = quaternions.multiply(world[:, parent], rotations[:, joint])
    return world


def frame_of(along: Floats, across: Floats) -> Floats:
    """The rotation that takes X to `along`, and Y as near as it can to `across`."""
    x = np.array([1, 0, 0], np.float32)
    aimed = quaternions.swing(x, along)
    _, cosine, sine = np.moveaxis(quaternions.rotate(quaternions.inverse(aimed), across), -1, 0)
    return quaternions.multiply(aimed, quaternions.from_rotation_vectors(np.arctan2(sine, cosine) * x))


def _mean_rotation(turns: Floats) -> Floats:
    """Along the first axis, whatever the quaternions' signs."""
    mean: Floats = np.linalg.eigh(np.einsum("fji,fjk->jik", turns, turns))[1][..., -1]
    return mean
