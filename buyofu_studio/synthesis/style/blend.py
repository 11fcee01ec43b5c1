"""The quick half of a blend: any frame of it, from a pair and a mix, with no need of the frames before."""

from typing import TYPE_CHECKING

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.interpolation import brackets, cells_at, lerp, rows_at
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, silent
from buyofu_studio.synthesis.style.anatomy import LEGS, PELVIS
from buyofu_studio.synthesis.style.decomposition import base_share, rotations_of
from buyofu_studio.synthesis.style.footing import Footing
from buyofu_studio.synthesis.style.mix import Mix
from buyofu_studio.synthesis.style.schedule import Schedule

if TYPE_CHECKING:
    from buyofu_studio.synthesis.style.pairing import Pair

_BLOCK = 1024


class Blend:
    """On A's skeleton and at A's rate. Frames may be fractional, and are held within the blend.

    It has A's steps up to halfway in timing, and B's beyond. `pair` is the one that has those steps.
    """

    def __init__(self, pair: "Pair", mix: Mix) -> None:
        if pair.led_by_b and mix.has_steps_of_b:
            pair = pair.led_by_b
        self.pair, self.mix = pair, mix
        self._schedule = Schedule(pair, mix)
        self._drift = self._path_drift()

    def __len__(self) -> int:
        return round(float(self._schedule.frames[-1])) + 1

    def frame_of(self, frames_a: Floats) -> Floats:
        """Where frames of A, as it was recorded, fall in the blend."""
        return self._schedule.frames_of(self.pair.origins[0].place_of(frames_a))

    def sources(self, frames: Floats) -> tuple[Floats, Floats]:
        """The frames of the pair's A and B that are in step with these."""
        a = rows_at(self.pair.split[0].keys, self._schedule.places(frames)[:, PELVIS])
        return a, rows_at(self.pair.course, a)

    def at(self, frames: Floats) -> Motion:
        """The blend in a few frames."""
        places = self._schedule.places(np.asarray(frames, float))
        ratios = self._schedule.ratios(places, np.arange(PELVIS + 1))
        source_a = rows_at(self.pair.split[0].keys, places)
        source_b = rows_at(self.pair.course, source_a)
        rotations = self._rotations(places, source_a, source_b, ratios[..., 1:])
        translations = self._translations(places, source_a, source_b, ratios[..., 1:])
        if self.pair.footing:
            self._plant(self.pair.footing, translations, rotations, source_a[:, PELVIS], source_b[:, PELVIS])
        return self._motion(translations, rotations)

    def render(self, progress: Progress = silent) -> Motion:
        """The whole blend."""
        translations = np.empty((len(self), *self.pair.a.translations.shape[1:]), np.float32)
        rotations = np.empty((len(self), len(self.pair.parts), 4), np.float32)
        for start in range(0, len(self), _BLOCK):
            progress(start / len(self))
            end = min(start + _BLOCK, len(self))
            block = self.at(np.arange(start, end, dtype=float))
            translations[start:end], rotations[start:end] = block.translations, rotations_of(block)
        return self._motion(translations, rotations)

    def _motion(self, translations: Floats, rotations: Floats) -> Motion:
        a = self.pair.a
        return Motion(a.skeleton, a.fps, translations, rotations, (), a.body)

    def _rotations(self, places: Floats, source_a: Floats, source_b: Floats, of_style: Floats) -> Floats:
        (a, b), parts = self.pair.split, self.pair.parts
        before, share = brackets(places[:, parts], len(a.keys))
        keys, joints = np.stack([before, before + 1]), np.arange(len(parts))
        towards_b = self.pair.gaps[keys, joints] * self._schedule.pose_ratios(keys, parts)[..., None]
        poses = quaternions.multiply(
            rotations_of(a.poses)[keys, joints], quaternions.from_rotation_vectors(towards_b)
        )
        base = quaternions.slerp(poses[0], poses[1], base_share(share, a.ramp))
        styles = cells_at(a.turns, source_a[:, parts]), cells_at(b.turns, source_b[:, parts])
        if self.pair.method.as_published:
            own, other = map(quaternions.from_rotation_vectors, styles)
            style = quaternions.to_rotation_vectors(quaternions.slerp(own, other, of_style[:, parts, 0]))
        else:  # much the same, but it never changes sides where the two styles are half a turn apart
            style = lerp(*styles, of_style[:, parts])
        return quaternions.multiply(
            base, quaternions.from_rotation_vectors(style * np.float32(self.mix.strength))
        )

    def _translations(self, places: Floats, source_a: Floats, source_b: Floats, of_style: Floats) -> Floats:
        (a, b), parts = self.pair.split, self.pair.parts[self.pair.a.skeleton.sliding]
        before, share = brackets(places[:, parts], len(a.keys))
        keys, slots = np.stack([before, before + 1]), np.arange(len(parts))
        of_pose = self._schedule.pose_ratios(keys, parts)[..., None]
        poses = lerp(a.poses.translations[keys, slots], b.poses.translations[keys, slots], of_pose)
        style = lerp(
            cells_at(a.shifts, source_a[:, parts]), cells_at(b.shifts, source_b[:, parts]), of_style[:, parts]
        )
        if carrier := self.pair.carrier:
            poses[:, :, carrier.slot] += self._drift[keys[:, :, carrier.slot]]
        base = lerp(poses[0], poses[1], base_share(share, a.ramp)[..., None])
        translations: Floats = base + style * np.float32(self.mix.strength)
        return translations

    def _path_drift(self) -> Floats:
        """At each key, what keeps a changing ratio from dragging the dancer from A's path over to B's."""
        apart, carrier = self.pair.apart, self.pair.carrier
        drift = np.zeros_like(apart)
        if carrier and (self.mix.stops or self.mix.part_stops) and not self.pair.method.as_published:
            ratios = self._schedule.pose_ratios(np.arange(len(apart)), self.pair.parts[carrier.joint])
            drift[1:] = -(np.diff(ratios)[:, None] * (apart[:-1] + apart[1:]) / 2).cumsum(axis=0)
        return drift

    def _foot_settings(self, places: Floats) -> Floats:
        """For `(..., feet)` places: the leg's two ratios, those of the pelvis, and the path's drift."""
        ratios = (self._schedule.ratios(places, parts) for parts in (LEGS, PELVIS))
        return np.concatenate([*ratios, rows_at(self._drift, places)], axis=-1)

    def _plant(self, footing: Footing, translations: Floats, rotations: Floats, *sources: Floats) -> None:
        """Corrects the legs, and if need be the body's height, in place."""
        carrier = self.pair.carrier
        held = footing.stances.held(sources[0], self._foot_settings)
        ratios, of_pelvis, drift = held[..., :2], held[..., 2], held[..., 4:]
        shift = footing.stances.shift(sources[0], ratios[..., 0], of_pelvis)
        if carrier:
            shift += drift @ carrier.axes.T
        pose = footing.legs.pose(translations, rotations)
        targets, axes = footing.aims(pose, sources, ratios, self.mix.strength, shift)
        drop = footing.legs.reach(pose, rotations, targets, axes, may_drop=carrier is not None)
        if carrier:
            translations[:, carrier.slot] -= drop[:, None] * carrier.up
