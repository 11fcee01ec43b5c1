"""Compiling the kernels in another process.

Compiling is seconds of Python that would hold the GIL, and with it the window. A child process
exercises the kernels instead, and this one then finds them in numba's cache.
"""

import atexit
import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from enum import StrEnum, auto
from functools import cache
from importlib.metadata import version
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from buyofu_studio import user_folders
from buyofu_studio.child_process import child_command
from buyofu_studio.garbage import seldom_collected
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.progress import Progress

if TYPE_CHECKING:
    from buyofu_studio.segmentation.settings import Settings

_LONGEST_STEP = 3.0  # seconds; at a coarser scale `auto` needs the kernels of phrases too
_GIVING_WAY = 5  # steps of niceness, so that on two cores the window is served before the compiler
_POLL_SECONDS = 0.05
_USUAL_POLLS = 80  # the compiler reports nothing, so progress only creeps towards the end


class Kernels(StrEnum):
    """The families of kernels, each of which is compiled when a job first needs it."""

    READING = auto()
    STEPS = auto()
    SEGMENTING = auto()
    TEACHING = auto()
    BLENDING = auto()
    GESTURES = auto()
    SEARCHING = auto()


_children: dict[Kernels, subprocess.Popen[bytes] | None] = {}  # None once a family needs no more waiting for
_starting = threading.Lock()


def begin_compiling(family: Kernels) -> None:
    """Have a family compiled, unless it is cached, and return at once. Only the program's end stops it."""
    with _starting:
        if family not in _children:
            _children[family] = None
            with suppress(OSError):
                if not _stamp(family).exists() or _stamp(family).read_bytes() != _this_build():
                    _children[family] = start_child(family)


def ensure_compiled(family: Kernels, progress: Progress) -> None:
    """Return once a family of kernels is cached. Failing that, they compile on first use."""
    begin_compiling(family)
    if child := _children[family]:
        progress(0)
        from buyofu_studio.numerics.jit import load_numba

        load_numba()  # which the job will need, and the child has a core of its own
        for waited in count():
            if child.poll() is not None:
                break
            progress(waited / (waited + _USUAL_POLLS))
            time.sleep(_POLL_SECONDS)
        _children[family] = None


def kernels_to_cut(settings: "Settings") -> Kernels:
    """Most people only ever cut steps, and should not wait for the other methods."""
    is_usual = settings.method == "auto" and settings.part == WHOLE_BODY and not settings.count
    return Kernels.STEPS if is_usual and (settings.scale or 0) <= _LONGEST_STEP else Kernels.SEGMENTING


def start_child(family: Kernels) -> subprocess.Popen[bytes]:
    """Exercise a family in a new process, which leaves a stamp if that goes well."""
    child = subprocess.Popen(
        child_command(__name__, family), stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL
    )
    atexit.register(child.kill)
    if sys.platform != "win32":  # which favours the window in front by itself
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, child.pid, os.getpriority(os.PRIO_PROCESS, 0) + _GIVING_WAY)
    return child


def _stamp(family: Kernels) -> Path:
    return user_folders.home() / "compiled" / family


@cache
def _this_build() -> bytes:
    package = Path(__file__).parent
    # In the bundled application, numba ties its cache to the executable.
    sources = [Path(sys.executable)] if getattr(sys, "frozen", False) else package.rglob("*.py")
    newest = max((file.stat().st_mtime_ns for file in sources), default=0)
    return ascii((str(package), newest, sys.version, version("numba"))).encode()


@seldom_collected()
def _compile(family: Kernels) -> None:
    build = _this_build()
    FAMILIES[family]()
    with suppress(OSError):
        _stamp(family).parent.mkdir(parents=True, exist_ok=True)
        _stamp(family).write_bytes(build)


def _exercise_reading() -> None:
    from buyofu_studio.formats.motions.motion_files import read_motion

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "still.bvh")
        path.write_text("HIERARCHY\nROOT a\n{\nCHANNELS 2 Xrotation Yrotation\n}\nMOTION\n0 0\n0 0\n")
        read_motion(path)


def _exercise_steps() -> None:
    from buyofu_studio.demo import performances
    from buyofu_studio.segmentation.engine import match_groups, propose
    from buyofu_studio.segmentation.proposal import Example
    from buyofu_studio.segmentation.settings import Settings

    motion = performances()[0].motion.cut(0, 1500)
    tier = propose(motion).tiers[0]
    match_groups(motion, tier, Settings(), [Example(motion, 0, tier.spans[0].end, 1)])


def _exercise_segmenting() -> None:
    from buyofu_studio.demo import performances
    from buyofu_studio.segmentation.engine import match_groups, propose
    from buyofu_studio.segmentation.methods import METHODS
    from buyofu_studio.segmentation.proposal import Example
    from buyofu_studio.segmentation.settings import LEVELS, Settings

    motion = performances()[0].motion.cut(0, 1500)
    for method in METHODS:
        for scale in LEVELS.values():
            settings = Settings(method=method, scale=scale)
            tier = propose(motion, settings).tiers[0]
            match_groups(motion, tier, settings, [Example(motion, 0, tier.spans[0].end, 1)])


def _exercise_teaching() -> None:
    from buyofu_studio.demo import performances
    from buyofu_studio.notation import WHOLE_BODY, Tier
    from buyofu_studio.retrieval.find import find_similar
    from buyofu_studio.segmentation.proposal import Example
    from buyofu_studio.segmentation.settings import Settings
    from buyofu_studio.teaching import correcting, in_step, labelling, suggesting

    motion = performances()[0].motion.cut(0, 900)
    known = [Example(motion, start, start + 110, start % 3) for start in range(0, 700, 100)]
    find_similar(motion, 0, 100, [motion], 1)
    labelling.label_rest(motion, Tier(len(motion)), known[:2], Settings(), WHOLE_BODY)
    correcting.carry_correction(known[0], Example(motion, 0, 90, 0), known[1:], WHOLE_BODY)
    suggesting.likeliest_codes(motion, 0, 100, known, WHOLE_BODY)
    for about_examples in (suggesting.suggested_merges, in_step.in_step, suggesting.odd_ones):
        about_examples(known, WHOLE_BODY)


def _exercise_blending() -> None:
    from buyofu_studio.demo import performances
    from buyofu_studio.synthesis.style.pairing import pair_up
    from buyofu_studio.synthesis.style.transfer import lay_style

    first, second = (performance.motion.cut(0, 400) for performance in performances())
    pair_up(first, second)
    lay_style(first, [(0, 200, second, 0, 200)])


def _exercise_gestures() -> None:
    from buyofu_studio.demo.janken import janken
    from buyofu_studio.motion.hands.conversions import hand_channels
    from buyofu_studio.synthesis.gesture.generating import generate
    from buyofu_studio.synthesis.gesture.shapes import parse_sequence
    from buyofu_studio.synthesis.gesture.training import train

    hand = janken()
    generate(train([(hand_channels(hand.motion, "right"), hand.steps[:12])]), parse_sequence("rock paper"))


def _exercise_searching() -> None:
    from buyofu_studio.demo import performances
    from buyofu_studio.retrieval.find import find_similar
    from buyofu_studio.retrieval.keys.describing import describe

    _exercise_reading()
    motion = performances()[0].motion.cut(0, 400)
    describe(motion)
    find_similar(motion, 0, 100, [motion], 1)


FAMILIES = {
    Kernels.SEARCHING: _exercise_searching,
    Kernels.GESTURES: _exercise_gestures,
    Kernels.BLENDING: _exercise_blending,
    Kernels.READING: _exercise_reading,
    Kernels.STEPS: _exercise_steps,
    Kernels.SEGMENTING: _exercise_segmenting,
    Kernels.TEACHING: _exercise_teaching,
}

if __name__ == "__main__":
    for name in sys.argv[1:] or FAMILIES:
        _compile(Kernels(name))
