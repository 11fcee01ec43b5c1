"""One recording: a skeleton and its pose in every frame."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from buyofu_studio.motion.body.inference import infer_body
from buyofu_studio.motion.body_map import BodyMap
from buyofu_studio.motion.channels import Channels
from buyofu_studio.motion.skeleton import Skeleton
from buyofu_studio.numerics.arrays import Floats, Ints, lengths
from buyofu_studio.numerics.rotations import quaternions

Frames = slice | Ints
SLOWEST_FPS, FASTEST_FPS = 0.2, 10_000
_BLOCK = 2048  # frames posed at once: the axes of a whole hour would take gigabytes
_SURVEY = 240  # frames looked at to learn about the body


@dataclass(frozen=True, eq=False)
class Fit:
    """The points that a skeleton was fitted to, frame for frame, as the file has them."""

    points: "Motion"
    matrix: Floats  # takes them to the skeleton's space: it undoes left-handed axes or a picture's stretch
    is_moved: bool  # beyond that, the skeleton was put on the floor frame by frame
    poses: tuple[Floats, Floats | None]  # the skeleton's own translations and rotations


@dataclass(frozen=True, eq=False)
class Motion:
    """An immutable recording, in the file's own units and axes. Time is the first axis."""

    skeleton: Skeleton
    fps: float
    translations: Floats  # (frames, sliding joints, 3) float32, in each parent's axes
    rotations: Floats | None  # (frames, joints, 4) float32 local quaternions; markers have none
    warnings: tuple[str, ...] = ()  # what was repaired or assumed in reading it
    given_body: BodyMap | None = None  # takes the place of the inferred body map
    glove: Channels | None = None  # the table that a glove take was made from, frame for frame
    fit: Fit | None = None

    def __post_init__(self) -> None:
        # A blend or a mirror image made with `replace` is no longer what the points did.
        if self.fit and not (self.fit.poses[0] is self.translations and self.fit.poses[1] is self.rotations):
            object.__setattr__(self, "fit", None)
        self.translations.flags.writeable = False
        if self.rotations is not None:
            self.rotations.flags.writeable = False

    def __len__(self) -> int:
        return len(self.translations)

    @property
    def seconds(self) -> float:
        return len(self) / self.fps

    @property
    def captured(self) -> "Motion":
        """What the file held: the points behind a fitted skeleton, and otherwise this motion."""
        if self.fit is None:
            return self
        return self.fit.points if self.fit.points.fps == self.fps else replace(self.fit.points, fps=self.fps)

    def fitted_to(self, points: "Motion", matrix: Floats, is_moved: bool) -> "Motion":
        return replace(self, fit=Fit(points, matrix, is_moved, (self.translations, self.rotations)))

    @cached_property
    def body(self) -> BodyMap:
        return self.given_body or infer_body(self.skeleton, self.survey())

    @cached_property
    def first_danced_frame(self) -> int:
        """1 where frame 0 is a calibration pose that the dancer leaves in one leap, else 0."""
        if len(self) < 4:
            return 0
        points = self.points(slice(0, 12))
        moves = lengths(np.diff(points, axis=0)).mean(axis=1)
        extent = lengths(np.ptp(points[1], axis=0))
        return int(moves[0] > 8 * moves[1:].max() and moves[0] > 0.03 * extent)

    def pose(self, frames: Frames) -> tuple[Floats, Floats]:
        """World places and axes of every point (see `Skeleton.pose`), for a few frames."""
        rotations = None if self.rotations is None else self.rotations[frames]
        return self.skeleton.pose(self.translations[frames], rotations)

    def points(self, frames: Frames = slice(None)) -> Floats:
        """World places of the joints and then the tips, `(frames, points, 3)`."""
        chosen = np.arange(*frames.indices(len(self))) if isinstance(frames, slice) else frames
        places = np.empty((len(chosen), len(self.skeleton.point_parents), 3), np.float32)
        for start in range(0, len(chosen), _BLOCK):
            places[start : start + _BLOCK] = self.pose(chosen[start : start + _BLOCK])[0]
        return places

    def positions(self, frames: Frames = slice(None)) -> Floats:
        """World places of the joints, `(frames, joints, 3)`."""
        return self.points(frames)[:, : len(self.skeleton)]

    def survey(self) -> Floats:
        """The points in a few hundred frames spread over the take."""
        first = self.first_danced_frame
        return self.points(np.linspace(first, len(self) - 1, min(_SURVEY, len(self) - first)).astype(int))

    def cut(self, start: int, end: int) -> "Motion":
        """Frames `start` to `end`, end exclusive, sharing this motion's memory and body map."""
        rotations = None if self.rotations is None else self.rotations[start:end]
        glove = None if self.glove is None else self.glove.cut(start, end)
        part = Motion(self.skeleton, self.fps, self.translations[start:end], rotations, (), self.body, glove)
        if (fit := self.fit) is None:
            return part
        return part.fitted_to(self.captured.cut(start, end), fit.matrix, fit.is_moved)

    def at(self, frames: Floats, fps: float) -> "Motion":
        """The motion sampled at fractional `frames`, to be played at `fps`."""
        frames = np.clip(frames, 0, len(self) - 1)
        before = frames.astype(int)
        after = np.minimum(before + 1, len(self) - 1)
        share = (frames - before).astype(np.float32)[:, None]
        earlier = self.translations[before]
        translations = earlier + share[..., None] * (self.translations[after] - earlier)
        rotations = self.rotations
        if rotations is not None:
            rotations = quaternions.slerp(rotations[before], rotations[after], share)
        glove = None if self.glove is None else self.glove.at(frames, fps)
        return replace(
            self, fps=fps, translations=translations, rotations=rotations, given_body=self.body, glove=glove
        )
