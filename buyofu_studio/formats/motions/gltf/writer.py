"""Writing a take as a skinned figure with named animations: Y up, in metres, on the floor."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from buyofu_studio.formats.motions.gltf.container import INDICES, VERTICES, Container
from buyofu_studio.formats.motions.gltf.skin import Skin, skin_of
from buyofu_studio.motion import Motion
from buyofu_studio.motion.hands.conversions import lone_hand
from buyofu_studio.numerics.arrays import Floats, unit
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, within

_UNITS = (1.0, 0.01, 0.001, 0.0254)  # metres, centimetres, millimetres and inches
_SHORTEST, _USUAL, _TALLEST = 1.1, 1.7, 2.2  # people, in metres
_HAND = 0.11  # of a person's height


def write_glb(path: Path, motion: Motion, name: str, clips: Mapping[str, slice], progress: Progress) -> None:
    """`clips` gives each animation's name and frames. They all share one copy of the take."""
    file, height = Container(), _metres_tall(motion)
    tracks: dict[tuple[int, str], int] = {}
    for joint, label in enumerate(motion.skeleton.names):
        progress(0.6 * joint / len(motion.skeleton))
        node: dict[str, object] = {}
        for kind, values in _local_motion(motion, joint, height):
            node[kind] = values[min(motion.first_danced_frame, len(values) - 1)].tolist()
            if len(values) == len(motion):
                tracks[joint, kind] = file.view(values.astype(np.float32, copy=False))
        if children := _children(motion, joint):
            node["children"] = children
        file.add("nodes", name=label, **node)
    armature = file.add("nodes", name=name, children=_children(motion, -1))
    binding = file.accessor(file.view(_inverse_binds(motion, height)))
    skin = file.add("skins", joints=list(range(armature)), inverseBindMatrices=binding)
    mesh = file.add("meshes", name="Figure", primitives=list(_primitives(file, skin_of(motion), height)))
    file.add("scenes", name=name, nodes=[armature, file.add("nodes", name="Figure", mesh=mesh, skin=skin)])
    clock = file.view((np.arange(len(motion)) / motion.fps).astype(np.float32))
    for title, frames in clips.items():
        times = file.accessor(clock, slice(frames.stop - frames.start), bounded=True)
        samplers = [{"input": times, "output": file.accessor(view, frames)} for view in tracks.values()]
        channels = [
            {"sampler": number, "target": {"node": joint, "path": kind}}
            for number, (joint, kind) in enumerate(tracks)
        ]
        file.add("animations", name=title, samplers=samplers, channels=channels)
    file.write(path, within(progress, 0.6, 1))


def _metres_tall(motion: Motion) -> float:
    """Files seldom state a unit. If none of the usual ones gives a human size, the usual size is taken."""
    share = _HAND if lone_hand(motion) else 1.0
    heights = (motion.body.height * metres for metres in _UNITS)
    return next((each for each in heights if _SHORTEST <= each / share <= _TALLEST), _USUAL * share)


def _children(motion: Motion, joint: int) -> list[int]:
    return [child for child, parent in enumerate(motion.skeleton.parents) if parent == joint]


def _local_motion(motion: Motion, joint: int, height: float) -> Iterator[tuple[str, Floats]]:
    """The joint's translation (one row, if it is fixed) and rotation. Roots also stand the take upright."""
    skeleton, body = motion.skeleton, motion.body
    is_root, slot = skeleton.parents[joint] < 0, np.flatnonzero(skeleton.sliding == joint)
    shifts = motion.translations[:, slot[0]] if len(slot) else skeleton.offsets[joint, None]
    yield "translation", height * (body.to_stage(shifts) if is_root else shifts / body.height)
    upright = quaternions.from_matrices(body.upright) if is_root else quaternions.IDENTITY
    if motion.rotations is None:
        yield "rotation", upright[None]
    else:
        turns = unit(quaternions.multiply(upright, motion.rotations[:, joint]))
        yield "rotation", quaternions.continuous(turns.clip(-1, 1))


def _inverse_binds(motion: Motion, height: float) -> Floats:
    """Matrices from the stage into each joint's axes, column by column as glTF keeps them."""
    places, axes = (
        each[0, : len(motion.skeleton)] for each in motion.pose(np.array([motion.first_danced_frame]))
    )
    turns = motion.body.upright @ axes
    matrices = np.zeros((len(places), 4, 4), np.float32)
    matrices[:, :3, :3], matrices[:, 3, 3] = turns, 1
    matrices[:, 3, :3] = -np.einsum("ji,jik->jk", height * motion.body.to_stage(places), turns)
    return matrices


def _primitives(file: Container, skin: Skin, height: float) -> Iterator[dict[str, object]]:
    """One for each colour."""
    for number, colour in enumerate(np.unique(skin.colours, axis=0), 1):
        chosen = (skin.colours == colour).all(axis=1)
        joints = skin.joints[chosen].reshape(-1, 1) * (1, 0, 0, 0)
        arrays = {
            "POSITION": (height * skin.places[chosen]).reshape(-1, 3).astype(np.float32),
            "NORMAL": skin.normals[chosen].reshape(-1, 3).astype(np.float32),
            "JOINTS_0": joints.astype(np.uint16),
            "WEIGHTS_0": np.tile(np.array([1, 0, 0, 0], np.float32), (len(joints), 1)),
        }
        attributes = {
            name: file.accessor(file.view(array, VERTICES), bounded=name == "POSITION")
            for name, array in arrays.items()
        }
        triangles = skin.triangles + skin.places.shape[1] * np.arange(chosen.sum())[:, None]
        indices = file.accessor(file.view(triangles.ravel().astype(np.uint32), INDICES))
        linear = (colour**2.2).tolist()
        surface = {"baseColorFactor": [*linear, 1], "metallicFactor": 0, "roughnessFactor": 0.6}
        material = file.add("materials", name=f"Figure {number}", pbrMetallicRoughness=surface)
        yield {"attributes": attributes, "indices": indices, "material": material}
