"""How long a person waits: for `buyofu segment` on one take, and for the demo's cuts at a first start."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmarks.harness import Figure, recordings

_ROUNDS = 7
_ONE_KERNEL = """
import numba, numpy

@numba.njit(cache=True)
def total(values):
    return values.sum()

total(numpy.ones(9))
"""
_FIRST_START = """
from PySide6.QtCore import QCoreApplication, QTimer
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.shell import app

def leave_once_cut(session):
    def look():
        if session.tier.segments:
            session.shut_down()
            QCoreApplication.exit(0)
    session.changed.connect(lambda: QTimer.singleShot(0, look))

begin = Session.__init__
Session.__init__ = lambda session, parent: (begin(session, parent), leave_once_cut(session))[0]
app.main()
"""


def timed(*arguments, **environment):
    """Seconds on the clock and on the processors, which other programs disturb less."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    environment["PYTHONDONTWRITEBYTECODE"] = ""  # an installed program has its bytecode
    subprocess.run([sys.executable, *arguments], env=os.environ | environment, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter() - start, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def run():
    take = recordings() / "cycles" / "cmu_salsa_60_06.bvh.gz"
    with tempfile.TemporaryDirectory() as folder:
        (kernel := Path(folder, "one_kernel.py")).write_text(_ONE_KERNEL)
        command = ("-m", "buyofu_studio.cli", "segment", take, "-o", Path(folder, "segments.csv"))
        rounds = [(*timed(*command), *timed(kernel)) for _ in range(1 + _ROUNDS)][1:]
        ours, our_work, floor, floor_work = map(median, zip(*rounds, strict=True))
        yield Figure(
            "`buyofu segment` on 30 s of salsa, over a process that runs one cached kernel",
            ours / floor,
            f"{ours:.2f} s against {floor:.2f} s; in processor time {our_work / floor_work:.2f}",
            at_most=1.5,
        )
        first, work = timed(
            "-c", _FIRST_START, BUYOFU_HOME=f"{folder}/home", NUMBA_CACHE_DIR=f"{folder}/cache"
        )
        yield Figure(
            "A first start until the demo is cut, over that process",
            first / floor,
            f"{first:.1f} s, and {work:.1f} s of processor time",
        )
