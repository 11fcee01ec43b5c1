"""Indexing a library and one ten times its size: time for each file, and the most memory in use.

The clips are synthetic, cut from the demo. Each run is the whole command, in a process of its own.
"""

import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from buyofu_studio import write_motion
from buyofu_studio.demo import performances
from tests.benchmarks.harness import Figure

CLIPS, FRAMES, JOBS = 50, 300, 2


def run():
    with tempfile.TemporaryDirectory() as scratch:
        small, large, motion = Path(scratch, "small"), Path(scratch, "large"), performances()[0].motion
        small.mkdir()
        for number in range(CLIPS):
            start = number * (len(motion) - FRAMES) // CLIPS
            write_motion(motion.cut(start, start + FRAMES), small / f"{number}.bvh")
        for copy in range(10):
            shutil.copytree(small, large / str(copy))
        _index(small / "0.bvh")  # compiles the kernels
        (short, low), (long, high), (again, _) = _index(small), _index(large), _index(large)
    sizes = f"{CLIPS} and {10 * CLIPS} clips of {FRAMES} frames, {JOBS} jobs"
    yield Figure(
        "indexing time, 10× over 1×", long / short, f"{short:.1f} and {long:.1f} s; {sizes}", at_most=11
    )
    memory = f"{low / 1e6:.0f} and {high / 1e6:.0f} MB, with the workers"
    yield Figure("indexing memory, 10× over 1×", high / low, memory, at_most=1.2)
    yield Figure("a run with nothing changed, over the first", again / long, f"{again:.1f} s")


def _index(source):
    """Seconds, and the peak of resident bytes in all the command's processes."""
    command = ["index", source, "-o", source.with_suffix(".buyofulib"), "--jobs", str(JOBS)]
    start, peak = time.perf_counter(), 0
    with psutil.Popen(
        [sys.executable, "-m", "buyofu_studio.cli", *command], stdout=subprocess.DEVNULL
    ) as child:
        while child.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(process.memory_info().rss for process in [child, *child.children()]))
            time.sleep(0.05)
    assert child.returncode == 0
    return time.perf_counter() - start, peak
