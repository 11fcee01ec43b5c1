"""Hand shapes, described by what each finger does, and sequences of them as text."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr, translatable
from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.parts import FINGER_TITLES
from buyofu_studio.notation.codes import LONGEST_NAME, caseless
from buyofu_studio.notation.score import MOST_STEPS
from buyofu_studio.notation.words import QUOTES, in_quotes, is_word, quoted_at_start, word_at

STRAIGHT, SPREAD, BENT = "straight", "spread", "bent"
FINGER_STATES = {
    STRAIGHT: translatable("straight"),
    SPREAD: translatable("spread"),  # straight and apart from its neighbour, as in scissors
    BENT: translatable("bent"),
}
OTHER = "other"  # the stream of the channels that belong to no finger
STREAM_TITLES = FINGER_TITLES | {OTHER: translatable("rest of the hand")}
SLOWEST, FASTEST = 0.1, 10.0
LONGEST_SECONDS = 600

_SECONDS = re.compile(r"[:：](\d{0,9}[.．]?\d{1,20})[s秒]?$")
_ARROW = "→"


@dataclass(frozen=True)
class Shape:
    name: str
    fingers: tuple[str, ...]  # keys of `FINGER_STATES`, from the thumb to the little finger
    aliases: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if len(self.fingers) != len(FINGERS) or not set(self.fingers) <= set(FINGER_STATES):
            states = ", ".join(FINGER_STATES)
            raise BuyofuError(
                tr("“{name}” needs five fingers, each one of: {states}.", name=self.name, states=states)
            )

    @property
    def title(self) -> str:
        """What it is called in the user's language: an alias that translates its name, or else the name."""
        translated = tr(self.name)
        return translated if translated in self.aliases else self.name


BUILT_IN = (
    Shape(translatable("rock"), (BENT, BENT, BENT, BENT, BENT), ("グー", "ぐー")),
    Shape(translatable("scissors"), (BENT, SPREAD, SPREAD, BENT, BENT), ("チョキ", "ちょき")),
    Shape(translatable("paper"), (STRAIGHT, STRAIGHT, STRAIGHT, STRAIGHT, STRAIGHT), ("パー", "ぱー")),
    Shape(translatable("one"), (BENT, STRAIGHT, BENT, BENT, BENT), ("いち", "一")),
    Shape(translatable("three"), (BENT, STRAIGHT, STRAIGHT, STRAIGHT, BENT), ("さん", "三")),
    Shape(translatable("four"), (BENT, STRAIGHT, STRAIGHT, STRAIGHT, STRAIGHT), ("よん", "四")),
)


def shape_named(name: str, shapes: Sequence[Shape]) -> Shape | None:
    """The first with exactly this name; else the first that goes by it, whatever the case and width."""
    exact = (shape for shape in shapes if shape.name == name)
    loose = (shape for shape in shapes if caseless(name) in map(caseless, (shape.name, *shape.aliases)))
    return next(exact, None) or next(loose, None)


@dataclass(frozen=True)
class Step:
    name: str
    seconds: float | None = None  # None: as long as it usually takes

    def __post_init__(self) -> None:
        if self.seconds is not None and not 0 < self.seconds <= LONGEST_SECONDS:
            message = tr(
                "“{name}” must last more than 0 and at most {limit} seconds.",
                name=self.name,
                limit=LONGEST_SECONDS,
            )
            raise BuyofuError(message)


def parse_sequence(text: str) -> tuple[Step, ...]:
    """The steps of a text such as `rock one:2.5 → "fox hand":1`, whose numbers are seconds."""
    steps: list[Step] = []
    rest = text.strip()
    while rest:
        quoted = quoted_at_start(rest)
        if not quoted and rest[0] in QUOTES:
            word = word_at(rest, 0)[:LONGEST_NAME]
            raise BuyofuError(tr("The quotation mark at {word} is never closed.", word=word))
        name, start = quoted or ("", 0)
        word = word_at(rest, start)
        timing = _SECONDS.match(word) if quoted else _SECONDS.search(word, 1)
        seconds = float(unicodedata.normalize("NFKC", timing[1])) if timing else None
        if quoted:
            steps.append(Step(name, seconds))
        elif word != _ARROW:
            steps.append(Step(word[: timing.start()] if timing else word, seconds))
        rest = rest[start + (len(word) if timing or not quoted else 0) :].lstrip()
        if len(steps) > MOST_STEPS:
            raise BuyofuError(tr("A sequence can have at most {limit} shapes.", limit=MOST_STEPS))
    return tuple(steps)


def sequence_text(steps: Iterable[Step]) -> str:
    """The text that `parse_sequence` reads back as `steps`, to the millisecond."""

    def text_of(step: Step) -> str:
        is_plain = is_word(step.name) and step.name != _ARROW and not _SECONDS.search(step.name)
        name = step.name if is_plain else in_quotes(step.name)
        return name if step.seconds is None else f"{name}:{max(round(step.seconds, 3), 0.001):g}"

    return " ".join(map(text_of, steps))
