"""The points that a skeleton was fitted to, shown together with it."""

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.figure.solids import SOLID, Solids
from buyofu_studio.motion.markers.limbs import ROLES

_BEAD, _THINNEST = 0.009, 0.0025  # radii in body heights
_GREEN = (0.2, 0.75, 0.35)


def with_points(solids: Solids, motion: Motion, frame: int) -> Solids:
    """The figure is thinned to a stick figure, since an estimator's points lie inside the body."""
    if motion.fit is None:
        return solids
    points = motion.captured
    places = points.points(slice(frame, frame + 1))[0] @ motion.fit.matrix
    if motion.fit.is_moved:
        ours = places[[points.body.roles[role] for role in ROLES]]
        fitted = motion.points(slice(frame, frame + 1))[0, [motion.body.roles[role] for role in ROLES]]
        scale = np.sqrt(fitted.var(axis=0).sum() / max(ours.var(axis=0).sum(), 1e-20))
        places = (places - ours.mean(axis=0)) * scale + fitted.mean(axis=0)
    places = places[list(points.body.members)]
    beads, thin = np.zeros(len(places), SOLID), solids.copy()
    beads["start"] = beads["end"] = motion.body.to_stage(places)
    beads["start_radius"] = beads["end_radius"] = _BEAD
    beads["breadth"], beads["colour"], beads["shade"] = 1, _GREEN, 1
    for radius in ("start_radius", "end_radius"):
        thin[radius] = np.minimum(thin[radius], np.maximum(0.15 * thin[radius], _THINNEST))
    return np.concatenate([thin, beads])
