"""The child process that holds ufbx, which is native code that a damaged file could crash.

It reads the file's size and bytes from standard input and answers with a line of JSON about the scene. Then
it reads a line that says what to sample, and answers with each node's transforms as float32.
"""

import gc
import json
import os
import sys
from array import array
from typing import Any, TypeVar

T = TypeVar("T")
_held: list[object] = []


def _keep(wrapper: T) -> T:
    """ufbx 0.0.5 crashes if one of its objects is asked for again after it was freed."""
    _held.append(wrapper)
    return wrapper


def _items(listed: Any) -> list[Any]:  # noqa: ANN401
    return _keep(list(_keep(listed)))


def _described(stack: Any) -> dict[str, object]:  # noqa: ANN401
    props = [prop for layer in _items(stack.layers) for prop in _items(layer.anim_props)]
    start, end = stack.time_begin, stack.time_end
    if not end > start:
        curves = [curve for prop in props for curve in _items(_keep(prop.anim_value).curves) if curve]
        start, end = (
            min((c.min_time for c in curves), default=0),
            max((c.max_time for c in curves), default=0),
        )
    moved = sorted({_keep(prop.element).element_id for prop in props})
    return {"name": stack.name, "start": start, "end": end, "moved": moved}


def _main() -> None:
    import ufbx

    gc.disable()
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    scene = ufbx.load_memory(
        _keep(source.read(int(source.readline()))),
        file_format=ufbx.FileFormat.FBX,
        ignore_geometry=True,
        ignore_embedded=True,
        inherit_mode_handling=ufbx.InheritModeHandling.COMPENSATE,
    )
    nodes, stacks = _items(_keep(scene).nodes), _items(scene.anim_stacks)
    kinds = {
        ufbx.ElementType.BONE: "bone",
        ufbx.ElementType.MARKER: "marker",
        ufbx.ElementType.EMPTY: "empty",
    }
    kinds[ufbx.ElementType.UNKNOWN] = "empty"
    facts = {
        "fps": _keep(scene.settings).frames_per_second,
        "animations": [_described(stack) for stack in stacks],
        "nodes": [
            (
                node.name,
                parent.typed_id if (parent := _keep(node.parent)) else -1,
                kinds.get(node.attrib_type),
                node.element_id,
            )
            for node in nodes
        ],
    }
    sink.write(json.dumps(facts).encode() + b"\n")
    sink.flush()
    number, start, fps, counts = json.loads(source.readline())
    animation = _keep(stacks[number].anim)
    for node, count in zip(nodes, counts, strict=True):
        values = array("f")
        for frame in range(count):
            shift, turn, scale = ufbx.evaluate_transform(animation, node, start + frame / fps)
            values.extend((*shift, *turn, *scale))
        sink.write(values.tobytes())
        sink.flush()
    os._exit(0)  # freeing the scene can crash too


if __name__ == "__main__":
    _main()
