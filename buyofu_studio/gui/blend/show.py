"""A, the blend and B on the stage, in step."""

from dataclasses import replace

import numpy as np
from PySide6.QtGui import QColor

from buyofu_studio.drawing.stage.framing import Framing
from buyofu_studio.drawing.stage.scene import Scene, scene_from, trail_frames
from buyofu_studio.gui.blend.state import A_COLOUR, B_COLOUR, BlendState
from buyofu_studio.gui.session.show import Viewing
from buyofu_studio.i18n import translatable
from buyofu_studio.motion.figure.mannequin import figure_for
from buyofu_studio.motion.figure.solids import shifted
from buyofu_studio.numerics.arrays import Floats

ARRANGEMENTS = {
    "beside": translatable("Side by side"),
    "overlaid": translatable("Overlaid"),
    "pair": translatable("Dancers only"),
    "alone": translatable("Blend only"),
}
_SPACING = 0.72  # body heights
_GHOST_GIRTH, _PAIR_GIRTH = 0.55, 0.8
_LOOK_AHEAD = 0.05  # seconds
_PACES = np.append(0, np.geomspace(1e-3, 10, 41))  # at the fastest, a step that is left out goes by


class BlendShow:
    """The timeline stays A's. The clock is paced so that the blend is seen in its own timing."""

    def __init__(self, state: BlendState) -> None:
        self._state, self.clock = state, state.session.clock
        self.arrangement = "beside"

    @property
    def framing(self) -> Framing:
        framing = self._state.study.framing if self._state.study else Framing()
        return replace(framing, half_width=_SPACING + 0.52) if self.arrangement == "beside" else framing

    @property
    def caption(self) -> str:
        return ""

    def pace(self, frame: float) -> float:
        """A's frames for each frame of the blend."""
        study = self._state.study
        if study is None or not 0 <= frame - study.sides[0].start < len(study.pair.a) - 1:
            return 1.0
        # Looking ahead keeps the clock from leaping over a step that lies between two of A's frames.
        soon = _LOOK_AHEAD * study.pair.a.fps
        reached = self._blend_frames(frame + soon * _PACES)
        return float(np.interp(reached[0] + soon, reached, _PACES))

    def scene(self, viewing: Viewing) -> Scene:
        study, blend = self._state.study, self._state.blend
        assert study and blend is not None
        figure, now = figure_for(study.pair.a), self._blend_frames(np.array([self.clock.position]))
        recent = blend.at(trail_frames(now[0], study.pair.a.fps))
        scene = scene_from(figure, *recent.pose(slice(None)), trails=viewing.trails, hand=viewing.hand)
        if self.arrangement == "alone":
            return scene
        here = figure.body.centre(figure.body.to_stage(recent.points(slice(-1, None))))[0]
        cast = [] if self.arrangement == "pair" else [scene.solids]
        for motion, frames, colour, side in zip(
            (blend.pair.a, blend.pair.b), blend.sources(now), (A_COLOUR, B_COLOUR), (-1, 1), strict=True
        ):
            places, axes = motion.pose(np.clip(np.rint(frames), 0, len(motion) - 1).astype(int))
            solids = figure.solids(places[0], axes[0])
            shift = (here - figure.body.centre(figure.body.to_stage(places))[0]) * [1, 0, 1]
            if self.arrangement == "beside":
                shift += side * _SPACING * viewing.rightward
            else:
                for radius in ("start_radius", "end_radius"):
                    solids[radius] *= _PAIR_GIRTH if self.arrangement == "pair" else _GHOST_GIRTH
            tint = QColor(colour)
            solids["colour"] = np.sqrt(solids["colour"].max(axis=1, keepdims=True)) * [
                tint.redF(),
                tint.greenF(),
                tint.blueF(),
            ]
            cast.append(shifted(solids, shift))
        return replace(scene, solids=np.concatenate(cast))

    def _blend_frames(self, frames: Floats) -> Floats:
        study, blend = self._state.study, self._state.blend
        if study is None or blend is None:
            return frames
        return blend.frame_of(np.clip(frames - study.sides[0].start, 0, len(study.pair.a) - 0.5))
