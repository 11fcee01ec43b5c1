"""The tree of joints, and forward kinematics on it."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.rotations import quaternions

SLIDES = ("Xposition", "Yposition", "Zposition")
TURNS = ("Zrotation", "Yrotation", "Xrotation")


@dataclass(frozen=True, eq=False)
class Skeleton:
    """Joints as the file names and orders them, each after its parent.

    The *points* of a skeleton are its joints followed by its tips (BVH's End Sites).
    A marker set is a skeleton whose joints have no parents and all slide.
    """

    names: tuple[str, ...]
    parents: tuple[int, ...]  # -1 for a root
    offsets: Floats  # (joints, 3), in the parent's axes
    channels: tuple[tuple[str, ...], ...]  # per joint, such as ("Xposition", "Zrotation")
    tip_parents: tuple[int, ...] = ()
    tip_offsets: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    adds_positions: bool = False  # the file's position channels are added to the offsets

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def is_loose(self) -> bool:
        """No point hangs from another, as in a set of markers."""
        return max(self.point_parents) < 0

    @cached_property
    def sliding(self) -> Ints:
        """The joints with position channels, whose translation changes from frame to frame."""
        return np.flatnonzero([any("position" in name for name in listed) for listed in self.channels])

    @cached_property
    def point_parents(self) -> tuple[int, ...]:
        return self.parents + self.tip_parents

    @cached_property
    def point_names(self) -> tuple[str, ...]:
        return self.names + tuple(f"{self.names[parent]} (tip)" for parent in self.tip_parents)

    def pose(self, translations: Floats, rotations: Floats | None) -> tuple[Floats, Floats]:
        """World places `(frames, points, 3)` and axes `(frames, points, 3, 3)`.

        `translations` is `(frames, sliding joints, 3)` and `rotations` `(frames, joints, 4)`, both local.
        """
        # Frames are the last axis meanwhile: NumPy is slow at many tiny products and quick along long rows.
        places = np.repeat(self._point_offsets[..., None], len(translations), axis=2)
        places[self.sliding] = np.moveaxis(translations, 0, -1)
        axes = np.empty((len(places), 3, 3, len(translations)), np.float32)
        axes[:] = np.eye(3, dtype=np.float32)[..., None]
        if rotations is not None:
            axes[: len(self)] = np.moveaxis(quaternions.to_matrices(rotations), 0, -1)
        for points, parents in self._generations:
            parent_axes = axes[parents]
            places[points] = places[parents] + np.einsum("pijf,pjf->pif", parent_axes, places[points])
            axes[points] = np.einsum("pijf,pjkf->pikf", parent_axes, axes[points])
        return np.ascontiguousarray(np.moveaxis(places, -1, 0)), np.moveaxis(axes, -1, 0)

    @cached_property
    def _point_offsets(self) -> Floats:
        return np.concatenate([self.offsets, self.tip_offsets]).astype(np.float32)

    @cached_property
    def _generations(self) -> list[tuple[Ints, Ints]]:
        """Points and their parents, depth by depth: one array operation poses a whole generation."""
        parents = np.array(self.point_parents)
        depths = np.zeros(len(parents), int)
        for point, parent in enumerate(parents):
            depths[point] = depths[parent] + 1 if parent >= 0 else 0
        generations = (np.flatnonzero(depths == depth) for depth in range(1, depths.max() + 1))
        return [(points, parents[points]) for points in generations]
