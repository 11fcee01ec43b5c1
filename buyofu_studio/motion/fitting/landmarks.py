"""A dancer's points, sorted by the part of the body that carries them. Y is up; lengths are in heights."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from buyofu_studio.motion.body.joint_names import meaning_of
from buyofu_studio.motion.body_map import ARM, FINGERS, LEG, SIDES
from buyofu_studio.motion.markers.limbs import Spacing
from buyofu_studio.motion.markers.names import named_roles, sideless_names
from buyofu_studio.numerics.arrays import Floats, lengths, unit
from buyofu_studio.numerics.sampling import spread_indices

_SURVEY = 120  # frames
_SKIN_HIP = re.compile(r"asis?|[fm]wt|(ft|front)hip|waistfront|gtr?|troc(hanter)?")
_INNER = {
    "knee": re.compile(r"knm|mkne?|kneem(ed(ial)?)?|kneein|m(ed(ial)?)?knee|innerknee|fme"),
    "foot": re.compile(r"med|mank|anm|anklem(ed(ial)?)?|anklein|m(ed(ial)?)?ankle|innerankle|tam"),
    "elbow": re.compile(r"mel[b]?|elbowm(ed(ial)?)?|elbowin|m(ed(ial)?)?elbow|innerelbow|hme"),
}
_THUMB_SIDE = re.compile(r"wra|iwr|wristin|wristthumb|rsp")
_PINKY_SIDE = re.compile(r"wrb|owr|wristout|wristpinky|usp")
_EXACT = 1e-3  # a bone that varies by less than this share of its length was computed, not measured


@dataclass(frozen=True, eq=False)
class Landmarks:
    places: Floats  # (frames, points, 3)
    names: Sequence[str]  # without the dancer's own
    roles: Mapping[str, int]

    def of(self, role: str) -> Floats:
        return self.places[:, self.roles[role]]

    def middle(self, joint: str) -> Floats:
        return (self.of(f"left_{joint}") + self.of(f"right_{joint}")) / 2

    def mean(self, points: Sequence[int]) -> Floats:
        centre: Floats = self.places[:, points].mean(axis=1)
        return centre

    @cached_property
    def survey(self) -> "Landmarks":
        return Landmarks(self.places[spread_indices(len(self.places), _SURVEY)], self.names, self.roles)

    @cached_property
    def spacing(self) -> Spacing:
        return Spacing.of(self.survey.places)

    @cached_property
    def bones(self) -> list[tuple[int, int]]:
        return [
            (self.roles[f"{side}_{limb[n]}"], self.roles[f"{side}_{limb[n + 1]}"])
            for side in SIDES
            for limb in (ARM, LEG)
            for n in (0, 1)
        ]

    @cached_property
    def _free(self) -> list[int]:
        """The points that are no joint of a limb."""
        taken = {point for role, point in self.roles.items() if "_" in role}
        return [point for point in range(len(self.names)) if point not in taken]

    @cached_property
    def _sideless(self) -> dict[str, dict[str, int]]:
        return sideless_names(dict(enumerate(self.names)))

    def _named(self, side: str, pattern: re.Pattern[str]) -> int | None:
        return next((point for rest, point in self._sideless[side].items() if pattern.fullmatch(rest)), None)

    @cached_property
    def is_on_skin(self) -> bool:
        """Markers lie beside the joints, while estimators and rigs give the joints themselves."""
        tops, ends = np.transpose(self.bones)
        if np.median(self.spacing.varying[tops, ends] / self.spacing.usual[tops, ends]) < _EXACT / 5:
            return False
        hip, width = (
            self.roles["left_hip"],
            self.spacing.usual[self.roles["left_hip"], self.roles["right_hip"]],
        )
        if self._named("left", _SKIN_HIP) == hip:
            return bool(self.rear_of_pelvis) or self.spacing.varying[tops, ends].max() > _EXACT
        is_named_joint = "left_hip" in named_roles({hip: self.names[hip]})
        return bool(self.rear_of_pelvis) or bool(width > (0.18 if is_named_joint else 0.15))

    @cached_property
    def on_pelvis(self) -> list[int]:
        """Points that keep their distance to both hips, away from the line between those."""
        hips = [self.roles[f"{side}_hip"] for side in SIDES]
        usual, varying = (table[hips].max(axis=0) for table in (self.spacing.usual, self.spacing.varying))
        offsets = self.survey.places - self.survey.middle("hip")[:, None]
        leftward = unit(self.survey.of("left_hip") - self.survey.of("right_hip"))
        apart = np.median(lengths(np.cross(offsets, leftward[:, None])), axis=0)
        below = np.median(np.einsum("fpi,fi->fp", offsets, self._trunkward), axis=0) < -0.05
        is_carried = (usual < 0.22) & (varying < 0.006) & (apart > 0.04) & ~below
        return [point for point in self._free if is_carried[point]]

    @cached_property
    def rear_of_pelvis(self) -> list[int]:
        """Markers on the sacrum or the back of the waist."""
        offsets = self.survey.places[:, self.on_pelvis] - self.survey.middle("hip")[:, None]
        forward = np.cross(unit(self.survey.of("left_hip") - self.survey.of("right_hip")), self._trunkward)
        ahead, above = (
            np.median(np.einsum("fpi,fi->fp", offsets, axis), axis=0) for axis in (forward, self._trunkward)
        )
        return [
            point for point, z, y in zip(self.on_pelvis, ahead, above, strict=True) if z < -0.05 and y < 0.09
        ]

    @cached_property
    def _trunkward(self) -> Floats:
        return unit(self.survey.middle("shoulder") - self.survey.middle("hip"))

    @cached_property
    def on_back(self) -> list[int]:
        """Points that show how the middle of the trunk bends."""
        middle = 0.4 * self.survey.middle("hip") + 0.6 * self.survey.middle("shoulder")
        spread = np.percentile(lengths(self.survey.places - middle[:, None]), [10, 90], axis=0)
        sided = {
            point
            for found in self._sideless.values()
            for rest, point in found.items()
            if self._has_twin(rest)
        }
        is_carried = (spread[1] < 0.11) & (spread[1] - spread[0] < 0.04)
        return [point for point in self._free if is_carried[point] and point not in sided]

    def _has_twin(self, rest: str) -> bool:
        return all(rest in self._sideless[side] for side in SIDES)

    @cached_property
    def on_head(self) -> list[int]:
        yoke = self.survey.middle("shoulder")
        rise = np.median(np.einsum("fpi,fi->fp", self.survey.places - yoke[:, None], self._trunkward), axis=0)
        head = self.roles.get("head")
        if head is None:
            return []
        is_carried = (self.spacing.usual[head] < 0.15) & (self.spacing.varying[head] < 0.012)
        is_carried &= rise > 0.6 * rise[head]
        return [point for point in self._free if point == head or is_carried[point]]

    def inner(self, side: str, joint: str) -> int | None:
        """The marker on the inside of a knee, an ankle or an elbow."""
        point = self._named(side, _INNER[joint])
        is_beside = point is not None and 0 < self.spacing.usual[point, self.roles[f"{side}_{joint}"]] < 0.09
        return point if is_beside else None

    def across_wrist(self, side: str) -> tuple[int, int] | None:
        """The markers on the thumb's side of the wrist and on the little finger's."""
        thumb, pinky = self._named(side, _THUMB_SIDE), self._named(side, _PINKY_SIDE)
        return None if thumb is None or pinky is None else (thumb, pinky)

    def on_hand(self, side: str) -> list[int]:
        wrist, elbow = (self.roles[f"{side}_{joint}"] for joint in ("wrist", "elbow"))
        usual, reach = self.spacing.usual, self.spacing.usual + 1.3 * self.spacing.varying
        is_carried = (reach[wrist] < 0.14) & (usual[elbow] > usual[elbow, wrist] + 0.005)
        is_carried &= reach[wrist] < reach[self.roles[f"{SIDES[side == 'left']}_wrist"]]
        return [p for p in self._free if is_carried[p] and p not in (self.across_wrist(side) or ())]

    def fingers(self, side: str) -> dict[str, list[int]]:
        """Each named finger's points, from the palm outwards."""
        wrist, chains = self.roles[f"{side}_wrist"], dict[str, list[int]]()
        for point in self._free:
            meaning = meaning_of(self.names[point])
            if meaning.side == side and meaning.part in FINGERS and self.spacing.usual[wrist, point] < 0.16:
                chains.setdefault(str(meaning.part), []).append(point)
        return {finger: self._outwards(wrist, points) for finger, points in chains.items()}

    def _outwards(self, wrist: int, points: list[int]) -> list[int]:
        """In a fist the tip is nearer to the wrist than the knuckle is, but its distance is less steady."""
        if len(points) > 4:  # beside a whole finger, the body's own rough "left_index" adds nothing
            rough = {found.get(finger) for found in self._sideless.values() for finger in FINGERS}
            points = [point for point in points if point not in rough]
        costs, chain = self.spacing.usual + 10 * self.spacing.varying, [wrist]
        numbers = [re.search(r"(\d+)$", self.names[point]) for point in points]
        if all(numbers):
            return [
                point
                for _, point in sorted((int(n[1]), p) for n, p in zip(numbers, points, strict=True) if n)
            ]
        while rest := [point for point in points if point not in chain]:
            chain.append(rest[int(np.argmin(costs[chain[-1], rest]))])
        return chain[1:]
