"""An animation of a glTF or VRMA file. Meshes are never decoded, so they may be compressed."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.gltf.accessors import Asset
from buyofu_studio.formats.motions.options import ReadOptions
from buyofu_studio.formats.motions.scenes import Node, chosen_animation, scene_motion
from buyofu_studio.formats.motions.text_lines import check_extent
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.recording import FASTEST_FPS
from buyofu_studio.numerics.arrays import Floats, lengths
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, within

_AT_REST = {"translation": (0, 0, 0), "rotation": (0, 0, 0, 1), "scale": (1, 1, 1)}
_USUAL_RATES = (30, 24, 25, 60, 50, 120, 100, 90, 72, 80, 240, 200, 30000 / 1001, 24000 / 1001, 60000 / 1001)
_SLOWEST_BAKED, _RESAMPLED_FPS = 8, 60.0
_DAMAGE = (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError, struct.error)


@dataclass(frozen=True, eq=False)
class _Keys:
    times: Floats
    values: Floats
    interpolation: str


def read_gltf(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    warnings: list[str] = []
    try:
        with np.errstate(all="ignore"):
            asset = Asset(path, within(progress, 0, 0.2))
            tracks = _tracks(path, asset, options, warnings)
            clocks = [keys.times for keys in tracks.values()]
            start, end = min(times[0] for times in clocks), max(times[-1] for times in clocks)
            fps = _rate([times - start for times in clocks], warnings)
            frames = round((end - start) * fps) + 1
            check_extent(path, frames, len({node for node, _ in tracks}))
            nodes = _nodes(asset, tracks, start + np.arange(frames) / fps, within(progress, 0.2, 0.9))
    except _DAMAGE as error:
        raise FileError(path, tr("this is not a glTF file, or it is damaged or cut short")) from error
    check_extent(path, frames, sum(node.is_joint for node in nodes))
    return scene_motion(path, nodes, frames, options.fps or fps, warnings, within(progress, 0.9, 1))


def _tracks(
    path: Path, asset: Asset, options: ReadOptions, warnings: list[str]
) -> dict[tuple[int, str], _Keys]:
    """The chosen animation's keys, by node and by what they move."""
    animations = [each for each in asset.scene.get("animations", ()) if _channels(each)]
    inputs = [
        {each["samplers"][channel["sampler"]]["input"] for channel in _channels(each)} for each in animations
    ]
    clocks = {number: asset.array(number)[:, 0] for number in set().union(*inputs)}
    if not all((np.diff(times) >= 0).all() and np.isfinite(times).all() for times in clocks.values()):
        raise ValueError("the times of keys are out of order")
    spans = [float(np.ptp([clocks[number][[0, -1]] for number in numbers])) for numbers in inputs]
    names = [str(each.get("name", number)) for number, each in enumerate(animations, 1)]
    animation, tracks = animations[chosen_animation(path, names, spans, options, warnings)], {}
    for channel in _channels(animation):
        sampler, target = animation["samplers"][channel["sampler"]], channel["target"]
        keys = _Keys(
            clocks[sampler["input"]], asset.array(sampler["output"]), sampler.get("interpolation", "LINEAR")
        )
        tracks[target["node"], target["path"]] = keys
        check_extent(path, max(len(each.values) for each in tracks.values()), len(tracks) // 3)
    return tracks


def _channels(animation: dict[str, Any]) -> list[dict[str, Any]]:
    return [
        each
        for each in animation["channels"]
        if "node" in each["target"] and each["target"]["path"] in _AT_REST
    ]


def _rate(clocks: Sequence[Floats], warnings: list[str]) -> float:
    """glTF states no rate, and exporters drop the keys that they can. The rest still fall on frames."""
    densest, times = max(clocks, key=len), np.unique(np.concatenate(clocks))
    baked = (len(densest) - 1) / np.ptp(densest) if len(densest) > 2 else 0
    rates = [round(baked), float(f"{baked:.6g}"), baked] if _SLOWEST_BAKED <= baked <= FASTEST_FPS else []
    for rate in (*rates, *_USUAL_RATES):
        if np.abs(times * rate - np.rint(times * rate)).max() < 0.04 + 2e-7 * times[-1] * rate:
            return float(rate)
    warnings.append(
        tr("The keys fall at uneven times; they were resampled at {fps:g} a second.", fps=_RESAMPLED_FPS)
    )
    return _RESAMPLED_FPS


def _nodes(
    asset: Asset, tracks: dict[tuple[int, str], _Keys], times: Floats, progress: Progress
) -> list[Node]:
    listed, extensions = asset.scene["nodes"], asset.scene.get("extensions", {})
    parents = {child: at for at, node in enumerate(listed) for child in node.get("children", ())}
    humanoid = (extensions.get("VRMC_vrm_animation") or extensions.get("VRMC_vrm") or {}).get("humanoid", {})
    aliases = {bone["node"]: name for name, bone in humanoid.get("humanBones", {}).items()}
    moved = {node for node, _ in tracks}
    skins = [set(skin["joints"]) for skin in asset.scene.get("skins", ())]
    joints = set(aliases).union(*(skin for skin in skins if skin & moved))
    if not skins:  # with no mesh to say which nodes are bones, they are those that move and what they carry
        joints = joints or {at for at in moved if "camera" not in listed[at]}
        for at in (queue := list(joints)):
            queue += (children := set(listed[at].get("children", ())) - joints)
            joints |= children
    nodes = []
    for at, node in enumerate(listed):
        progress(at / len(listed))
        parts = _rest_of(node) | {
            kind: _sampled(tracks[at, kind], times, len(rest))
            for kind, rest in _AT_REST.items()
            if (at, kind) in tracks
        }
        name, scale = str(node.get("name", "")), np.median(parts["scale"], axis=0)
        nodes.append(
            Node(
                name,
                parents.get(at, -1),
                at in joints,
                parts["translation"],
                parts["rotation"],
                scale,
                aliases.get(at, ""),
            )
        )
    return nodes


def _rest_of(node: dict[str, Any]) -> dict[str, Floats]:
    if "matrix" not in node:
        return {
            kind: np.array(node.get(kind, rest), float).reshape(1, len(rest))
            for kind, rest in _AT_REST.items()
        }
    columns = np.array(node["matrix"], float).reshape(4, 4)[:, :3]
    scale = lengths(columns[:3]) * [np.sign(np.linalg.det(columns[:3])), 1, 1]
    turn = quaternions.from_matrices((columns[:3] / scale[:, None]).T)
    return {"translation": columns[3:], "rotation": turn[None], "scale": scale[None]}


def _sampled(keys: _Keys, times: Floats, width: int) -> Floats:
    is_cubic = keys.interpolation == "CUBICSPLINE"
    values = keys.values.reshape(len(keys.times), 3 if is_cubic else 1, width)
    before = np.clip(np.searchsorted(keys.times, times + 1e-4, "right") - 1, 0, len(keys.times) - 1)
    after = np.minimum(before + 1, len(keys.times) - 1)
    span = (keys.times[after] - keys.times[before])[:, None]
    share = np.clip((times - keys.times[before])[:, None] / np.maximum(span, 1e-9), 0, 1)
    a, b = values[before, int(is_cubic)], values[after, int(is_cubic)]
    found: Floats = a
    if is_cubic:  # Hermite's, with the tangents stored on either side of each value
        tangents = (1 - share) * values[before, 2] - share * values[after, 0]
        found = a + share**2 * (3 - 2 * share) * (b - a) + span * share * (1 - share) * tangents
    elif keys.interpolation != "STEP":
        found = quaternions.slerp(a, b, share[:, 0]) if width == 4 else a + share * (b - a)
    return found.astype(np.float32)
