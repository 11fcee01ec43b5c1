"""An FBX animation, sampled at the scene's own rate."""

import json
import subprocess
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from buyofu_studio.child_process import child_command
from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.jointed import stated_rate
from buyofu_studio.formats.motions.options import ReadOptions
from buyofu_studio.formats.motions.scenes import Node, chosen_animation, scene_motion
from buyofu_studio.formats.motions.text_lines import check_extent
from buyofu_studio.formats.text.limits import FBX_SCENE
from buyofu_studio.formats.text.streams import unzipped_pieces
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.progress import Progress, within

Ask = Callable[[bytes, int | None, float], bytes]
_ASSUMED_FPS = 30.0
_WIDTH = 10  # a translation, a quaternion and a scale
_PATIENCE, _POLL = 300, 0.1  # seconds without an answer, and between looks at whether to go on


def read_fbx(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    content, warnings = b"".join(unzipped_pieces(path, within(progress, 0, 0.05), FBX_SCENE)), list[str]()
    if find_spec("ufbx") is None:
        cause = tr(
            "reading FBX needs the package ufbx, which is not made for this Python; use Python 3.11 to 3.13"
        )
        raise FileError(path, cause)
    with _sampler(path, progress) as ask:
        scene = json.loads(ask(b"%d\n" % len(content) + content, None, 0.05))
        moving = [number for number, each in enumerate(scene["animations"]) if each["moved"]]
        listed = [scene["animations"][number] for number in moving]
        spans = [max(each["end"] - each["start"], 0) for each in listed]
        chosen = chosen_animation(path, [each["name"] for each in listed], spans, options, warnings)
        fps, moved = stated_rate(f"{scene['fps']:.7g}", _ASSUMED_FPS, warnings), set(listed[chosen]["moved"])
        frames, joints = int(spans[chosen] * fps + 0.5) + 1, _joints(scene["nodes"], moved)
        counts = [frames if element in moved else 1 for *_, element in scene["nodes"]]
        check_extent(path, frames, max(sum(joints), sum(count > 1 for count in counts), 1))
        request, nodes = (
            json.dumps([moving[chosen], listed[chosen]["start"], fps, counts]).encode() + b"\n",
            [],
        )
        for at, (name, parent, *_) in enumerate(scene["nodes"]):
            answer = ask(request * (at == 0), 4 * _WIDTH * counts[at], 0.1 + 0.8 * at / len(counts))
            values = np.frombuffer(answer, np.float32).reshape(-1, _WIDTH)
            nodes.append(
                Node(
                    name, parent, joints[at], values[:, :3], values[:, 3:7], np.median(values[:, 7:], axis=0)
                )
            )
    return scene_motion(path, nodes, frames, options.fps or fps, warnings, within(progress, 0.9, 1))


def _joints(nodes: list[Any], moved: set[int]) -> list[bool]:
    """The bones. A file with none may have markers, or a rig made of empty nodes."""
    for wanted in ("bone", "marker"):
        if any(found := [kind == wanted for _, _, kind, _ in nodes]):
            return found
    return [kind == "empty" and element in moved for _, _, kind, element in nodes]


@contextmanager
def _sampler(path: Path, progress: Progress) -> Iterator[Ask]:
    """Gives a function that sends some bytes and waits for a line, or for so many bytes, in return."""
    child = subprocess.Popen(
        child_command("buyofu_studio.formats.motions.fbx.sampler"),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )

    def exchange(message: bytes, size: int | None) -> bytes:
        assert child.stdin and child.stdout
        with suppress(OSError):  # it has died, which the missing answer shows
            child.stdin.write(message)
            child.stdin.flush()
        return child.stdout.readline() if size is None else child.stdout.read(size)

    def ask(message: bytes, size: int | None, share: float) -> bytes:
        pending = waiter.submit(exchange, message, size)
        for _ in range(round(_PATIENCE / _POLL)):
            progress(share)
            if wait([pending], _POLL).done:
                answer = pending.result()
                if answer.endswith(b"\n") if size is None else len(answer) == size:
                    return answer
                break
        raise FileError(path, tr("this is not an FBX file, or it is damaged or cut short"))

    waiter = ThreadPoolExecutor(1)
    try:
        yield ask
    finally:
        child.kill()
        waiter.shutdown()
        with suppress(OSError), child:  # closes the pipes, and waits for it to end
            pass
