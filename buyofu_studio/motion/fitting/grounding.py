"""Putting a dancer on the floor, for landmarks that are measured in a picture or from the hips."""

import numpy as np
from scipy.ndimage import grey_opening, maximum_filter1d

from buyofu_studio.motion.body_map import ARM, LEG, SIDES, BodyMap
from buyofu_studio.motion.fitting.turning import blurred
from buyofu_studio.numerics.arrays import Floats, lengths

_LONGEST_JUMP, _NEARING = 0.8, 0.3  # seconds
_FOCAL_LENGTH = 1.0  # in heights of the picture, as on a phone


def out_of_perspective(places: Floats, body: BodyMap, fps: float, centre_x: float) -> Floats:
    """Who walks towards the camera grows and sinks in the picture. That becomes travel, at one size."""
    chains = [[body.roles[f"{side}_{joint}"] for joint in (*reversed(ARM), *LEG)] for side in SIDES]
    spans = lengths(np.diff(places[:, chains], axis=2)).sum(axis=(1, 2))
    # Bones that point at the camera look short for a moment, so the size is the largest nearby.
    sizes = blurred(maximum_filter1d(spans, round(_NEARING * fps) + 1), _NEARING * fps)
    sizes = np.clip(sizes / max(float(np.median(sizes)), 1e-9), 0.1, 10)
    seen = (places - np.array([centre_x, 0.5, 0], np.float32)) / sizes[:, None, None]
    if places[..., 2].any():
        seen[..., 2] += (_FOCAL_LENGTH / sizes)[:, None]
    return _lowered(
        seen, body, grey_opening(_lowest(seen, body), (round(_LONGEST_JUMP * fps) + 1,), mode="nearest"), fps
    )


def standing(places: Floats, body: BodyMap, fps: float) -> Floats:
    """Points that are counted from the hips show no jump, so the lowest one always touches the floor."""
    return _lowered(places, body, _lowest(places, body), fps)


def _lowest(places: Floats, body: BodyMap) -> Floats:
    levels: Floats = (places[:, list(body.members)] @ body.upright[1]).min(axis=1)
    return levels


def _lowered(places: Floats, body: BodyMap, floor: Floats, fps: float) -> Floats:
    lowered: Floats = places - blurred(floor, 0.05 * fps)[:, None, None] * body.upright[1]
    return lowered.astype(np.float32)
