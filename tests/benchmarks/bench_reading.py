"""Reading BVH beside pybvh, and the memory that an hour-long take needs.

The files are synthetic: 31 joints at 120 Hz, with smooth angles written to four decimals.
"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pybvh

from buyofu_studio.formats.motions.motion_files import read_motion
from tests.benchmarks.harness import Figure, best_time

FPS, LIMBS, JOINTS_IN_LIMB = 120, 5, 6
TURNS = "Zrotation Yrotation Xrotation"
# VmHWM rather than getrusage, whose peak includes that of the parent process.
PEAK = """
import sys
from pathlib import Path
from buyofu_studio.formats.motions.motion_files import read_motion
read_motion(sys.argv[1]).body
print(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
"""


def hierarchy():
    text = f"HIERARCHY\nROOT hips\n{{\nOFFSET 0 0 0\nCHANNELS 6 Xposition Yposition Zposition {TURNS}\n"
    for limb in range(LIMBS):
        for joint in range(JOINTS_IN_LIMB):
            text += f"JOINT j{limb}_{joint}\n{{\nOFFSET {limb - 2} 3 0\nCHANNELS 3 {TURNS}\n"
        text += "End Site\n{\nOFFSET 0 1 0\n" + "}\n" * (JOINTS_IN_LIMB + 1)
    return text + "}\n"


def write_take(path, seconds):
    phases = np.random.default_rng(0).uniform(0, 7, 6 + 3 * LIMBS * JOINTS_IN_LIMB)
    cycle = 40 * np.sin(np.arange(FPS)[:, None] * 2 * np.pi / FPS + phases)
    second = "".join(" ".join(f"{value:.4f}" for value in row) + "\n" for row in cycle)
    with path.open("w") as file:
        file.write(f"{hierarchy()}MOTION\nFrames: {seconds * FPS}\nFrame Time: {1 / FPS:.8f}\n")
        file.writelines([second] * seconds)


def run():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "take.bvh"
        for seconds, repeats in ((3, 20), (30, 5), (360, 3)):
            write_take(path, seconds)
            ours, theirs = (
                best_time(partial(read, path), repeats) for read in (read_motion, pybvh.read_bvh_file)
            )
            detail = f"{ours * 1000:.1f} ms against {theirs * 1000:.1f} ms"
            yield Figure(f"times faster than pybvh, {seconds} s take", theirs / ours, detail, at_least=2)
        if sys.platform == "linux":
            write_take(path, 3600)
            kilobytes = int(subprocess.check_output([sys.executable, "-c", PEAK, path]))
            detail = f"a file of {path.stat().st_size / 1e6:.0f} MB, in a process of its own"
            yield Figure("peak GB reading a 60-minute take", kilobytes * 1024 / 1e9, detail, at_most=2)
