"""The stage's figure as a mesh whose vertices follow joints."""

from dataclasses import dataclass

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.figure.mannequin import figure_for
from buyofu_studio.motion.figure.solids import SOLID, TRUNK, Solids, capsule_mesh
from buyofu_studio.numerics.arrays import Floats, Ints, lengths, unit

_AROUND, _RINGS = 16, 5
_SAMPLE_FRAMES = 60
_MARKER_RADIUS = 0.012  # in body heights
_NEARNESS = 0.01  # only settles ties, as between joints that never move against each other


@dataclass(frozen=True, eq=False)
class Skin:
    """One capsule for each solid, on the stage, in the pose of the first danced frame."""

    places: Floats  # (solids, vertices, 3)
    normals: Floats  # (solids, vertices, 3)
    joints: Ints  # (solids, vertices): the one joint that each vertex follows
    colours: Floats  # (solids, 3)
    triangles: Ints  # of one capsule


def skin_of(motion: Motion) -> Skin:
    solids, carriers = _markers(motion) if motion.rotations is None else _mannequin(motion)
    vertices, triangles = capsule_mesh(_AROUND, _RINGS)
    directions, ends = vertices[:, :3], vertices[:, 3].astype(int)
    stretch = np.ones((len(solids), 1, 3), np.float32)
    stretch[:, 0, 0] = solids["breadth"]
    axes, (centres, radii) = _axes(solids), _ends(solids)
    places = centres[:, ends] + radii[:, ends, None] * ((directions * stretch) @ axes)
    return Skin(places, unit((directions / stretch) @ axes), carriers[:, ends], solids["colour"], triangles)


def _markers(motion: Motion) -> tuple[Solids, Ints]:
    """A ball for each. A marker does not turn, so a link between two could not keep its shape."""
    solids = np.zeros(len(motion.skeleton), SOLID)
    places = motion.positions(np.array([motion.first_danced_frame]))[0]
    solids["start"] = solids["end"] = motion.body.to_stage(places)
    solids["start_radius"] = solids["end_radius"] = _MARKER_RADIUS
    solids["breadth"], solids["colour"] = 1, TRUNK
    return solids, np.repeat(np.arange(len(solids))[:, None], 2, axis=1)


def _mannequin(motion: Motion) -> tuple[Solids, Ints]:
    """The solids, and for both ends of each the joint in whose axes that end moves least."""
    frames = np.linspace(motion.first_danced_frame, len(motion) - 1, _SAMPLE_FRAMES).astype(int)
    places, axes = motion.pose(frames)
    figure, body = figure_for(motion), motion.body
    posed = np.stack([figure.solids(*pose) for pose in zip(places, axes, strict=True)])
    centres, radii = _ends(posed)
    # A point along the solid tells how it is tilted, and one across a flattened solid how it is rolled.
    sideways, _, along = np.moveaxis(_axes(posed), -2, 0)
    has_length, is_flat = lengths(posed["end"] - posed["start"]) > 1e-6, posed["breadth"] != 1
    reaches = (0 * along, along * has_length[..., None], sideways * is_flat[..., None])
    probes = np.stack([centres + radii[..., None] * reach[:, :, None] for reach in reaches], axis=-2)
    origins, turns, costs = body.to_stage(places), body.upright @ axes, []
    for joint in range(len(motion.skeleton)):
        local = (probes.reshape(len(frames), -1, 3) - origins[:, joint, None]) @ turns[:, joint]
        cost = lengths(local - local[0]).mean(axis=0) + _NEARNESS * lengths(local[0])
        costs.append(cost.reshape(probes.shape[1:-1]).sum(axis=-1))
    return posed[0], np.argmin(costs, axis=0)


def _ends(solids: Solids) -> tuple[Floats, Floats]:
    """Centres `(..., 2, 3)` and radii `(..., 2)`."""
    centres = np.stack([solids["start"], solids["end"]], axis=-2)
    return centres, np.stack([solids["start_radius"], solids["end_radius"]], axis=-1)


def _axes(solids: Solids) -> Floats:
    """Rows across, through and along each solid, as the stage's shader finds them."""
    along = solids["end"] - solids["start"]
    along = np.where(lengths(along)[..., None] > 1e-6, unit(along), (0, 1, 0))
    through = np.cross(along, solids["across"])
    any_way = np.cross(along, np.where(abs(along[..., :1]) < 0.7, (1, 0, 0), (0, 0, 1)))
    through = unit(np.where(lengths(through)[..., None] > 1e-6, through, any_way))
    return np.stack([np.cross(through, along), through, along], axis=-2)
