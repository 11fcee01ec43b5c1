"""What stands on the stage in one frame. Lengths are in body heights, and Y is up."""

from dataclasses import dataclass

import numpy as np

from buyofu_studio.drawing.stage.framing import framing_of
from buyofu_studio.motion import FINGERS, SIDES, BodyMap, Motion
from buyofu_studio.motion.figure.mannequin import figure_for
from buyofu_studio.motion.figure.pieces import Figure
from buyofu_studio.motion.figure.solids import SIDE_COLOURS, Solids, ribbon
from buyofu_studio.numerics.arrays import Floats, lengths, unit

_TRAIL_SECONDS, _TRAIL_STEPS = 0.7, 20


@dataclass(frozen=True)
class CloseUp:
    solids: Solids
    target: Floats
    towards_eye: Floats
    up: Floats


@dataclass(frozen=True)
class Scene:
    solids: Solids
    centre: Floats  # what a following camera looks at
    heading: float  # which way the dancer faces
    close_up: CloseUp | None = None


def trail_frames(frame: float, fps: float, earliest: int = 0) -> Floats:
    """The frames that a scene is made from; the last is the one shown."""
    return np.linspace(min(frame, max(frame - _TRAIL_SECONDS * fps, earliest)), frame, _TRAIL_STEPS)


def scene_of(motion: Motion, frame: int, *, trails: bool = False, hand: str | None = None) -> Scene:
    frames = trail_frames(frame, motion.fps, motion.first_danced_frame).round().astype(int)
    return scene_from(figure_for(motion), *motion.pose(frames), trails=trails, hand=hand)


def scene_from(figure: Figure, places: Floats, axes: Floats, *, trails: bool, hand: str | None) -> Scene:
    """`places` and `axes` are the poses at `trail_frames`."""
    body = figure.body
    staged, solids = body.to_stage(places), figure.solids(places[-1], axes[-1])
    close_up = None
    if hand and body.is_human and has_fingers(body, hand) and (shown := figure.parts == f"{hand}_hand").any():
        close_up = _close_up(body, hand, staged[-1], solids[shown])
    if trails:
        wrists = {side: body.roles[f"{side}_wrist"] for side in SIDES if body.has(f"{side}_wrist")}
        solids = np.concatenate(
            [solids, *(ribbon(staged[:, w], 0.005, SIDE_COLOURS[s]) for s, w in wrists.items())]
        )
    # The mean of the last moments keeps the camera from swaying with the hips.
    watched = body.centre(staged[_TRAIL_STEPS // 2 :]) if body.is_human else staged[-1, list(body.members)]
    centre = watched.mean(axis=0)
    return Scene(solids, centre, float(body.heading(staged[-1:])[0]), close_up)


def has_fingers(body: BodyMap, side: str) -> bool:
    """A hand with fewer than two is drawn as a mitten, in which a close-up has nothing to show."""
    return sum(len(body.fingers.get(f"{side}_{finger}", ())) > 1 for finger in FINGERS[1:]) > 1


def _close_up(body: BodyMap, side: str, staged: Floats, solids: Solids) -> CloseUp:
    """Seen from the palm, fingers up, and a little from the pinky so that the thumb stands out."""
    wrist = staged[body.roles[f"{side}_wrist"]]
    chains = [body.fingers.get(f"{side}_{finger}") for finger in ("index", "pinky")]
    if all(chains):
        index, pinky = (staged[chain[-4:][0]] for chain in chains if chain)
        up, thumbward = unit((index + pinky) / 2 - wrist), unit(index - pinky)
    else:
        up = unit(wrist - staged[body.roles[f"{side}_elbow"]])
        thumbward = staged[body.fingers.get(f"{side}_thumb", (body.roles[f"{side}_shoulder"],))[-1]] - wrist
    palmward = np.cross(up, thumbward) * (1 if side == "left" else -1)
    if lengths(palmward) < 1e-6:
        palmward = np.cross(up, [0.3, 0.5, 0.8])
    return CloseUp(solids, wrist + 0.05 * up, unit(unit(palmward) - 0.25 * unit(thumbward)), up)


def prepared(motion: Motion) -> Motion:
    """`motion` with what the stage needs of it worked out, so that the GUI thread does not have to."""
    figure_for(motion)
    framing_of(motion)
    return motion
