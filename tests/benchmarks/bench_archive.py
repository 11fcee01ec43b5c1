"""A project of 500 two-minute takes against one of 5: opening it in the window, and exporting its table.

The takes are synthetic, the demo over and over at 120 frames a second, each with 60 segments. The large
project takes 6 GB of the temporary folder. Each run is a process of its own, timed by its CPU seconds.
"""

import os
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

from buyofu_studio.demo import performances
from buyofu_studio.notation import Codebook, Segment, Splice, Status
from buyofu_studio.notation.catalogue import Catalogue
from buyofu_studio.project.document import Change, Document, Recording, Swap, Take, TierHead
from buyofu_studio.project.storage.store import Store
from tests.benchmarks.harness import Figure

COUNTS, SECONDS, FPS, SEGMENTS, CODES, REPEATS = (5, 500), 120, 120, 60, 40, 3


def run():
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{count}.buyofu") for count in COUNTS]
        for path, count in zip(paths, COUNTS, strict=True):
            Store.create(path, archive_of(count)).close()
        size = f"{paths[1].stat().st_size / 1e9:.1f} GB"
        commands = {
            "opening in the window": lambda path: [__name__, path],
            "exporting the table": lambda path: [
                "buyofu_studio.cli",
                "export",
                path,
                "-o",
                Path(folder, "a.csv"),
            ],
        }
        for (name, command), aims in zip(commands.items(), [(2, 1.5), (None, None)], strict=True):
            runs = [[_cost(command(path), folder) for path in paths] for _ in range(REPEATS)]
            (short, low), (long, high) = np.min(runs, axis=0)
            yield Figure(
                f"{name}, time", long / short, f"{short:.2f} and {long:.2f} s; {size}", at_most=aims[0]
            )
            yield Figure(f"{name}, memory", high / low, f"{low:.0f} and {high:.0f} MB", at_most=aims[1])


def archive_of(count):
    dance, length = performances()[0].motion, SECONDS * FPS
    motion = dance.at(np.arange(length) * dance.fps / FPS % (len(dance) - 1), FPS)
    codes = tuple(code for code, _ in zip(Codebook().fresh_codes(), range(CODES), strict=False))
    ids, step = range(1, count + 1), length // SEGMENTS
    takes = tuple(
        Take(n, f"take {n}", Recording(motion), Catalogue({"dance": f"dance {n % 9}"})) for n in ids
    )
    steps = {
        take: tuple(
            Segment(
                n * step,
                (n + 1) * step,
                1 + (take + n % 8) % CODES,
                Status.ACCEPTED if n % 2 else Status.PROPOSED,
            )
            for n in range(SEGMENTS)
        )
        for take in ids
    }
    heads = tuple(TierHead(take, take, "Whole body") for take in ids)
    splices = {take: Splice((), listed) for take, listed in steps.items()}
    return Document().after(Change("", splices, Swap((), codes), Swap((), heads), Swap((), takes)))


def _cost(arguments, home):
    """CPU seconds, and the peak of resident megabytes."""
    before, peak = os.times(), 0
    with psutil.Popen([sys.executable, "-m", *arguments], env=os.environ | {"BUYOFU_HOME": home}) as child:
        while child.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, child.memory_info().rss)
            time.sleep(0.01)
    assert child.returncode == 0
    after = os.times()
    return (
        after.children_user + after.children_system - before.children_user - before.children_system,
        peak / 1e6,
    )


def _open_in_window(path):
    """Until the first take is on the stage and all the work that this sets off is done."""
    from tests.benchmarks.real_window import application, settle

    application()
    from buyofu_studio.gui.shell.window import MainWindow

    window = MainWindow()
    window.show()
    window.opening.start([path])
    settle(window)
    assert window.session.take
    window.close()


if __name__ == "__main__":
    _open_in_window(Path(sys.argv[1]))
