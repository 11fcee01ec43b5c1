"""Compiling the kernels in another process.

Compiling is seconds of Python that would hold the GIL, and with it the window. A child process
exercises the kernels instead, and this one then finds them in numba's cache.
"""

import subprocess
import sys
import tempfile
from contextlib import suppress
from enum import StrEnum, auto
from importlib.metadata import version
from itertools import count
from pathlib import Path

from buyofu_studio import user_folders
from buyofu_studio.child_process import child_command
from buyofu_studio.progress import Progress, silent

_USUAL_POLLS = 80  # the compiler reports nothing, so progress only creeps towards the end


class Kernels(StrEnum):
    """The families of kernels, each of which is compiled when a job first needs it."""

    READING = auto()
    SEGMENTING = auto()
    TEACHING = auto()
    BLENDING = auto()
    GESTURES = auto()
    SEARCHING = auto()


_warm: set[Kernels] = set()


def ensure_compiled(family: Kernels, progress: Progress) -> None:
    """Return once a family of kernels is cached. Failing that, they compile on first use."""
    if family in _warm:
        return
    stamp, build = user_folders.home() / "compiled" / family, _this_build()
    with suppress(OSError):
        if (not stamp.exists() or stamp.read_bytes() != build) and run_child(family, progress):
            stamp.parent.mkdir(parents=True, exist_ok=True)
            stamp.write_bytes(build)
    _warm.add(family)


def _this_build() -> bytes:
    package = Path(__file__).parent
    # In the bundled application, numba ties its cache to the executable.
    sources = [Path(sys.executable)] if getattr(sys, "frozen", False) else package.rglob("*.py")
    newest = max((file.stat().st_mtime_ns for file in sources), default=0)
    return ascii((str(package), newest, sys.version, version("numba"))).encode()


def run_child(family: Kernels, progress: Progress = silent) -> bool:
    """Exercise a family in a new process, and say whether that went well."""
    command = child_command(__name__, family)
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL) as child:
        try:
            for waited in count():
                progress(waited / (waited + _USUAL_POLLS))
                with suppress(subprocess.TimeoutExpired):
                    child.wait(0.05)
                    break
        finally:
            child.kill()
    return child.returncode == 0


def _exercise_reading() -> None:
    from buyofu_studio.formats.motions.motion_files import read_motion

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "still.bvh")
        path.write_text("HIERARCHY\nROOT a\n{\nCHANNELS 2 Xrotation Yrotation\n}\nMOTION\n0 0\n0 0\n")
        read_motion(path)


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
    Kernels.SEGMENTING: _exercise_segmenting,
    Kernels.TEACHING: _exercise_teaching,
}

if __name__ == "__main__":
    for name in sys.argv[1:] or FAMILIES:
        FAMILIES[Kernels(name)]()
