"""What the readers of markers and sensors share: from places with gaps to a motion, with a report."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.bvh.channels import fill_gaps
from buyofu_studio.formats.motions.text_lines import LARGEST_NUMBER, listed
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.motion.body.dancers import dancers_of, labelled_among
from buyofu_studio.motion.markers.gaps import filled, gaps_of, zeros_for_gaps
from buyofu_studio.motion.skeleton import SLIDES, TURNS
from buyofu_studio.numerics.arrays import Bools, Floats
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress

_SMALLEST_NUMBER = 1e-6  # anything less is rounding, and too small to divide by


def marker_take(
    path: Path,
    names: Sequence[str],
    places: Floats,
    fps: float,
    warnings: list[str],
    progress: Progress,
    turns: Floats | None = None,
) -> Motion:
    """`places` is `(frames, markers, 3)`, NaN where one is hidden. Sensors have world `turns` too."""
    if not len(places):
        raise FileError(path, tr("there are no rows of motion after the header"))
    hidden = ~np.all(np.abs(places) < LARGEST_NUMBER, axis=2)
    places[np.abs(places) < _SMALLEST_NUMBER] = 0
    hidden |= zeros_for_gaps(places, hidden)
    names, kept = distinct_names(names, warnings), ~hidden.all(axis=0)
    if not kept.any():
        raise FileError(path, tr("no marker is seen in any frame"))
    if unseen := [names[marker] for marker in np.flatnonzero(~kept)]:
        warnings.append(tr("Markers that are never seen were left out: {names}.", names=listed(unseen)))
    names, hidden = [names[marker] for marker in np.flatnonzero(kept)], hidden[:, kept]
    # Unlabelled fragments are nearly all gaps, and no part of the dancer.
    if (reported := hidden & np.isin(range(len(names)), labelled_among(names))).any():
        warnings.append(_gap_report(names, reported, fps))
    places = filled(places[:, kept], hidden, fps, progress)
    if turns is not None:
        turns = np.ascontiguousarray(turns[:, kept], np.float32)
        if count := np.isnan(turns).any(axis=2).sum():
            warnings.append(
                tr("Missing rotations were filled in from their neighbours: {count}.", count=count)
            )
            fill_gaps(turns, quaternions.IDENTITY, are_rotations=True)
    channels = (SLIDES if turns is None else SLIDES + TURNS,) * len(names)
    skeleton = Skeleton(tuple(names), (-1,) * len(names), np.zeros((len(names), 3)), channels)
    if (dancers := len(dancers_of(skeleton))) > 1:
        warnings.append(
            tr("The file holds {count} dancers; the first is analysed unless you choose.", count=dancers)
        )
    return Motion(skeleton, fps, places, turns, tuple(warnings))


def distinct_names(written: Sequence[str], warnings: list[str]) -> list[str]:
    names: dict[str, None] = {}
    uses, renamed = Counter[str](), []
    for number, label in enumerate(written, 1):
        name = base = " ".join(label.split()) or f"marker{number}"
        while name in names:
            uses[base] += 1
            name = f"{base}_{uses[base] + 1}"
        names[name] = None
        if name != base or not label:
            renamed.append(name)
    if renamed:
        warnings.append(
            tr("Markers with a missing or repeated name were numbered: {names}.", names=listed(renamed))
        )
    return list(names)


def _gap_report(names: Sequence[str], hidden: Bools, fps: float) -> str:
    markers, starts, ends = gaps_of(hidden)
    longest, counts = np.argmax(ends - starts), hidden.sum(axis=0)
    worst = [marker for marker in np.argsort(-counts, kind="stable") if counts[marker]]
    return tr(
        "Filled {count} gap(s) in {names}. The longest is {seconds:.2f} s of {name}, from frame {frame}.",
        count=len(markers),
        names=listed(
            [f"{names[marker]} ({max(counts[marker] / len(hidden), 0.01):.0%})" for marker in worst]
        ),
        seconds=(ends - starts)[longest] / fps,
        name=names[markers[longest]],
        frame=starts[longest],
    )
