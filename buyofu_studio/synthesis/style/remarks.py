"""What a teacher would say of a pupil (B) against a master (A), step by step."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from buyofu_studio.i18n import tr
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.numerics.interpolation import rows_at
from buyofu_studio.synthesis.style.differences import angles_apart
from buyofu_studio.synthesis.style.mix import BLEND_PARTS

if TYPE_CHECKING:
    from buyofu_studio.synthesis.style.pairing import Pair

Names = tuple[str, str]
_MOMENTS = np.linspace(0, 1, 12)
_IN_TIME, _ALIKE = 0.05, 5.0  # seconds and degrees that are not worth a word
_PHRASE = 1.5  # seconds: without steps, the least that a remark is about
_PARTLY = 1 / 3  # of a take
_MOST_LISTED = 4


@dataclass(frozen=True)
class Remark:
    """About frames `start` to `end` of A. A step that only B dances has no length there."""

    start: int
    end: int
    name: str
    only: int | None = None  # 0 or 1 where one dancer alone does it
    late: float = 0.0  # seconds by which B is later than its own overall tempo would have it
    part: str = ""  # which differs most, a key of `BLEND_PARTS`
    degrees: float = 0.0

    def in_words(self, names: Names) -> str:
        if self.only is not None:
            return tr("Only {name} dances this.", name=names[self.only])
        timing = tr("They keep time.")
        if abs(self.late) >= _IN_TIME:
            timing = tr("{name} is {seconds:.2f} s early.", name=names[self.late < 0], seconds=abs(self.late))
        shape = tr("Their shapes agree.")
        if self.degrees >= _ALIKE:
            shape = tr(
                "{part} differs most, by {degrees:.0f}°.",
                part=tr(BLEND_PARTS[self.part]),
                degrees=self.degrees,
            )
        return f"{timing} {shape}"


def remarks(pair: "Pair", steps: Sequence[tuple[int, int, str]] = ()) -> list[Remark]:
    """One for each of A's named `steps`, or without any for each few stops; and for each spare step of B."""
    steps = steps or _between_stops(pair)
    moments = np.array([start + (end - 1 - start) * _MOMENTS for start, end, _ in steps])
    in_b = rows_at(pair.course, moments)
    late = (in_b - moments * pair.course[-1] / (len(pair.a) - 1)) / pair.a.fps
    angles = angles_apart(pair, np.column_stack([moments.ravel(), in_b.ravel()]))
    angles = angles.reshape(len(BLEND_PARTS), *moments.shape).mean(axis=2)
    is_spare = np.zeros(len(pair.a), bool)
    found = []
    for spare in pair.spares:
        if spare.side:
            found.append(Remark(spare.frame_a, spare.frame_a, "", 1))
        else:
            is_spare[spare.start : spare.end] = True
    for (start, end, name), seconds, by_part in zip(steps, late.mean(axis=1), angles.T, strict=True):
        only = 0 if is_spare[start:end].mean() > 0.5 else None
        worst = list(BLEND_PARTS)[by_part.argmax()]
        found.append(Remark(start, end, name, only, float(seconds), worst, float(by_part.max())))
    return sorted(found, key=lambda remark: (remark.start, remark.end))


def spares_in_words(pair: "Pair", names: Names) -> str:
    """What is kept or left out whole. Empty where the two dance the same steps."""
    sentences, fps = list[str](), pair.a.fps
    for side, name in enumerate(names):
        own = [spare for spare in pair.spares if spare.side == side]
        spans = [f"{clock_text(one.start / fps, 1)}–{clock_text(one.end / fps, 1)}" for one in own]
        listed = ", ".join(spans[:_MOST_LISTED]) + ", …" * (len(spans) > _MOST_LISTED)
        if sum(spare.end - spare.start for spare in own) > _PARTLY * pair.origins[side].recorded:
            sentences.insert(0, tr("The takes share only a part."))
        if own and side == 0:
            sentences.append(
                tr("Only {name} dances {times}, which is kept up to 50%.", name=name, times=listed)
            )
        elif own:
            sentences.append(
                tr("Only {name} dances {times}, which is kept above 50%.", name=name, times=listed)
            )
    return " ".join(dict.fromkeys(sentences))


def _between_stops(pair: "Pair") -> list[tuple[int, int, str]]:
    edges, shortest = [0], _PHRASE * pair.a.fps
    for frame, _ in pair.alignment.stops:
        if edges[-1] + shortest <= frame <= len(pair.a) - shortest:
            edges.append(frame)
    return [(start, end, "") for start, end in pairwise([*edges, len(pair.a)])]
