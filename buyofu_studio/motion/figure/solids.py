"""The one shape from which every figure is built: a tapered capsule, which may be flattened."""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints

Colour = tuple[float, float, float]
SIDE_COLOURS = {"left": (0.25, 0.55, 0.88), "right": (0.93, 0.52, 0.2)}
TRUNK = (0.87, 0.84, 0.78)
# The fields are the instance attributes of the shader, in order.
SOLID = np.dtype(
    [
        ("start", np.float32, 3),
        ("start_radius", np.float32),
        ("end", np.float32, 3),
        ("end_radius", np.float32),
        ("across", np.float32, 3),
        ("breadth", np.float32),  # how many times wider it is along `across`
        ("colour", np.float32, 3),
        ("shade", np.float32),  # 1 for a lit solid that casts a shadow, 0 for a glowing line
    ]
)
Solids = np.ndarray[tuple[int, ...], np.dtype[np.void]]


def capsule_mesh(around: int, rings: int) -> tuple[Floats, Ints]:
    """Vertices (a unit normal, and 0 or 1 for the end that it belongs to) and triangles."""
    half = np.linspace(0, np.pi / 2, rings + 1)
    latitudes, ends = np.concatenate([half - np.pi / 2, half]), np.repeat([0.0, 1.0], rings + 1)
    latitude, longitude = np.meshgrid(
        latitudes, np.linspace(0, 2 * np.pi, around, endpoint=False), indexing="ij"
    )
    columns = [
        np.cos(latitude) * np.cos(longitude),
        np.cos(latitude) * np.sin(longitude),
        np.sin(latitude),
        np.broadcast_to(ends[:, None], latitude.shape),
    ]
    here = np.arange(latitude.size).reshape(latitude.shape)
    beside = np.roll(here, -1, axis=1)
    corners = [here[:-1], beside[:-1], beside[1:], here[:-1], beside[1:], here[1:]]
    return np.stack(columns, axis=-1).reshape(-1, 4).astype(np.float32), np.stack(corners, axis=-1).astype(
        np.uint16
    ).ravel()


def shifted(solids: Solids, shift: Floats) -> Solids:
    moved = solids.copy()
    moved["start"] += shift
    moved["end"] += shift
    return moved


def ribbon(path: Floats, radius: float, colour: Colour) -> Solids:
    """A glowing line along `path` that thickens towards its end."""
    solids = np.zeros(max(len(path) - 1, 0), SOLID)
    radii = np.linspace(0.15 * radius, radius, len(path))
    solids["start"], solids["end"] = path[:-1], path[1:]
    solids["start_radius"], solids["end_radius"] = radii[:-1], radii[1:]
    solids["breadth"], solids["colour"] = 1, colour
    return solids
