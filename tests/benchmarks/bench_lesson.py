"""The size of a three-minute lesson without music, for each kind of recording."""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from buyofu_studio.drawing.choices import PageChoices
from buyofu_studio.drawing.lesson.page import export_page
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.document import Recording
from buyofu_studio.project.items.blends import blend_setup
from tests.benchmarks.harness import Figure, recordings
from tests.support import dancers, document_with

SECONDS = 180


def run():
    woman, man = (three_minutes_of(dancer.motion) for dancer in dancers())
    yield Figure("synthetic demo, MB", megabytes(woman), at_most=2)
    yield Figure("synthetic demo with the slider, MB", megabytes(woman, man), at_most=2)
    partners = (read_motion(recordings() / "cycles" / f"cmu_charleston_93_0{n}.bvh.gz") for n in (4, 5))
    yield Figure(
        "two Charleston dancers with the slider, MB", megabytes(*map(three_minutes_of, partners)), at_most=2
    )
    for folder in ("cycles", "dances", "steps", "kata", "hands"):
        paths = [*(recordings() / folder).glob("*.bvh*"), *(recordings() / folder).glob("taikyoku*.csv.gz")]
        sizes = {path.name: megabytes(three_minutes_of(read_motion(path))) for path in sorted(paths)}
        detail = f"{max(sizes, key=sizes.get)}; median {np.median(list(sizes.values())):.2f} of {len(sizes)}"
        yield Figure(f"{folder}: largest, MB", max(sizes.values()), detail, at_most=2)


def three_minutes_of(motion):
    """Forwards and backwards in turn, so that there is no leap where it repeats."""
    there = np.arange(motion.first_danced_frame, len(motion))
    frames = np.resize(np.concatenate([there, there[-2:0:-1]]), round(SECONDS * motion.fps))
    return replace(motion.at(frames.astype(float), motion.fps), warnings=())


def megabytes(motion, partner=None):
    document = document_with("ABCDEF" * 15, motion)
    if partner is not None:
        document = document.after(add_take(document, "partner", Recording(partner)))
    with tempfile.TemporaryDirectory() as folder:
        export_page(document, 1, Path(folder, "a.html"), PageChoices(blend=blend_setup(document)))
        return Path(folder, "a.html").stat().st_size / 1e6
