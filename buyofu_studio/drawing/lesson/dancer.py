"""The stage's figure and its movement, as the page's player takes them."""

from base64 import b64encode
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.ndimage import gaussian_filter1d

from buyofu_studio.drawing.lesson.packing import Fidelity, Track, track_of
from buyofu_studio.drawing.stage.framing import framing_of
from buyofu_studio.motion import Motion
from buyofu_studio.motion.figure.mannequin import figure_for
from buyofu_studio.motion.figure.solids import SIDE_COLOURS, capsule_mesh
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.interpolation import rows_at
from buyofu_studio.progress import Progress

Json = dict[str, Any]
FAITHFUL = Fidelity(rate=30, step=0.001, tolerance=0.0045)
CAMERA_RATE = 4  # samples a second
_SWAY, _TWIST = 0.25, 0.6  # seconds over which the camera's place and bearing are steadied


class Dancer:
    """Only the points that the figure hangs on, or that the body map names, go into the page."""

    def __init__(self, motion: Motion) -> None:
        self._motion, self._figure = motion, figure_for(motion)
        used = np.flatnonzero(self._figure.weights.any(axis=(0, 1)))
        self._points = np.union1d(used, list(motion.body.roles.values()))
        self._numbers = {point: number for number, point in enumerate(self._points.tolist())}
        self._parents = np.array([self._parent_of(point) for point in self._numbers])

    def figure(self) -> Json:
        """A piece's `places` are its start, its end and the way across it: each a weighted sum of points."""
        figure, names, body = self._figure, self._motion.skeleton.point_names, self._motion.body
        weights = figure.weights[..., self._points].swapaxes(0, 1)
        vertices, corners = capsule_mesh(16, rings=4)
        framing = framing_of(self._motion)
        return {
            "names": [names[point] for point in self._numbers if point < len(names)],
            "parents": self._parents.tolist(),
            "pieces": [
                {
                    "places": [
                        [(int(point), round(float(row[point]), 5)) for point in np.flatnonzero(row)]
                        for row in rows
                    ],
                    "sizes": _short([solid["start_radius"], solid["end_radius"], solid["breadth"]], 4),
                    "colour": _short(solid["colour"], 3),
                }
                for rows, solid in zip(weights, figure.template, strict=True)
            ],
            "trails": [
                {"point": self._numbers[body.roles[f"{side}_wrist"]], "colour": colour}
                for side, colour in SIDE_COLOURS.items()
                if body.has(f"{side}_wrist")
            ],
            "capsule": {"vertices": _short(vertices.ravel(), 3), "corners": corners.tolist()},
            "level": framing.level,
            "radius": framing.radius,
        }

    def performance(self, progress: Progress) -> Json:
        """The take as it was danced."""
        return self.movement(self._motion.pose, range(len(self._motion)), FAITHFUL, progress)

    def movement(
        self,
        pose: Callable[[Ints], tuple[Floats, Floats]],
        frames: range,
        fidelity: Fidelity,
        progress: Progress,
    ) -> Json:
        """Any movement of the take's skeleton, over `frames` of the take's own time."""

        def points_at(block: Ints) -> Floats:
            return self._figure.points(*pose(block))[:, self._points]

        track = track_of(points_at, frames, self._motion.fps, fidelity, progress)
        return {
            "keyCount": len(track.keys),
            "step": track.step,
            "packed": b64encode(track.packed(self._parents)).decode(),
            "camera": self._camera(track),
            "cameraRate": CAMERA_RATE,
        }

    def _parent_of(self, point: int) -> int:
        """A finger's points are measured from the wrist, which takes their common movement out."""
        body = self._motion.body
        sides = (name.partition("_")[0] for name, chain in body.fingers.items() if point in chain)
        wrist = body.roles.get(f"{next(sides, '')}_wrist", point)
        return self._numbers[wrist] if wrist < point else -1

    def _camera(self, track: Track) -> list[list[float]]:
        """Where the dancer is and which way they face, without the sway of each step."""
        motion, body = self._motion, self._motion.body
        frames = np.arange(track.keys[0], track.keys[-1] + 1, motion.fps / CAMERA_RATE)
        places = np.interp(frames.clip(motion.first_danced_frame), track.keys, np.arange(len(track.keys)))
        staged = np.zeros((len(frames), self._figure.weights.shape[-1], 3))
        staged[:, self._points] = track.step * rows_at(
            np.concatenate([track.steps, track.steps[-1:]]), places
        )
        members = [point for point in body.members if point in self._numbers]
        centres = body.centre(staged) if body.is_human else staged[:, members].mean(axis=1)
        return _short(
            np.column_stack(
                [
                    gaussian_filter1d(centres, _SWAY * CAMERA_RATE, axis=0, mode="nearest"),
                    gaussian_filter1d(body.heading(staged), _TWIST * CAMERA_RATE, mode="nearest"),
                ]
            ),
            3,
        )


def _short(numbers: Floats | list[float], decimals: int) -> list[Any]:
    return list(np.round(np.asarray(numbers, float), decimals).tolist())
