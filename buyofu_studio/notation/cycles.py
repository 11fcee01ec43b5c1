"""The cycles that a dance repeats, and the dance written with them as a short score."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from buyofu_studio.i18n import tr
from buyofu_studio.notation.codes import Codebook
from buyofu_studio.notation.tiers import Segment, Tier
from buyofu_studio.notation.words import in_quotes, is_word

Turn = tuple[int, int]  # frames, end exclusive


@dataclass(frozen=True)
class Cycle:
    """A sequence of steps that is danced again and again. Its turns are in time order, and never overlap."""

    turns: tuple[Turn, ...]

    def turn_at(self, frame: int) -> Turn | None:
        return next((turn for turn in self.turns if turn[0] <= frame < turn[1]), None)


def steps_in(tier: Tier, turn: Turn) -> tuple[Segment, ...]:
    """The segments whose middles lie in `turn`, so that each belongs to one turn at most."""
    start, end = turn
    return tuple(step for step in tier.overlapping(start, end) if start <= (step.start + step.end) // 2 < end)


def short_score(tier: Tier, cycles: Sequence[Cycle], codes: Codebook) -> str:
    """Such as `intro (A B C D)×4 E×2`. Turns that are not named alike are written apart."""
    turn_of = {step.start: turn for cycle in cycles for turn in cycle.turns for step in steps_in(tier, turn)}
    steps = [step for step in tier.segments if step.shown_code is not None or not step.is_decided]
    uses = Counter(step.code for step in steps)
    word_of = {code: _word(codes.name_of(code)) for code in uses}
    passages = [(turn, list(own)) for turn, own in groupby(steps, lambda step: turn_of.get(step.start))]

    def is_incidental(step: Segment) -> bool:
        return step.code is None or (uses[step.code] == 1 and not codes[step.code].curated)

    words = []
    for place, (turn, own) in enumerate(passages):
        names = [word_of[step.code] for step in own]
        if turn:
            words.append(names[0] if len(names) == 1 else f"({_with_counts(names)})")
        elif len(passages) > 1 and place in (0, len(passages) - 1) and all(map(is_incidental, own)):
            words.append(tr("ending") if place else tr("intro"))
        else:
            words += names
    return _with_counts(words)


def _word(name: str) -> str:
    if not name:
        return "?"
    return name if is_word(name) and not set(name) & set("()×") else in_quotes(name)


def _with_counts(words: Sequence[str]) -> str:
    runs = ((word, len(list(run))) for word, run in groupby(words))
    return " ".join(word if count == 1 else f"{word}×{count}" for word, count in runs)
