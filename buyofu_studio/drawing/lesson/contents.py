"""What a take has to teach: its steps with their counts, its words, its cycle and its credits."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from operator import attrgetter

from buyofu_studio.drawing.choices import Stretch
from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.notation import WHOLE_BODY, Code, Segment, Status
from buyofu_studio.notation.cycles import short_score, steps_in
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.project.document import Document, Take, TierHead
from buyofu_studio.project.items.blends import BlendSetup
from buyofu_studio.project.items.cycles import cycles_of
from buyofu_studio.project.items.tempo import pulse_of


@dataclass(frozen=True)
class Step:
    start: int
    end: int
    code: Code | None
    is_reviewed: bool
    note: str
    turn: int | None = None  # among the lesson's turns
    cycle: int | None = None  # among the take's cycles
    beats: tuple[float, ...] = ()  # the frame of each of its counts
    first_count: int = 1  # counting runs on through a turn, and otherwise starts again at each step

    def paragraphs(self, *, notes: bool) -> list[str]:
        """How it is danced, then the expert's notes on its code and on this occurrence."""
        description, on_code = (self.code.description, self.code.note) if self.code else ("", "")
        return [text for text in ((description, on_code, self.note) if notes else (description,)) if text]


Turn = tuple[Step, ...]


@dataclass(frozen=True)
class Lesson:
    take: Take
    part: str
    steps: tuple[Step, ...]
    turns: tuple[Turn, ...]
    score: str  # empty where no cycle is known
    words: tuple[tuple[Segment, ...], ...]  # each tier of text
    pulse: Pulse | None

    @property
    def title(self) -> str:
        return self.take.catalogue.get("dance", self.take.stem)

    def step_at(self, frame: float) -> Step | None:
        index = bisect_right(self.steps, frame, key=attrgetter("start")) - 1
        return self.steps[index] if index >= 0 and frame < self.steps[index].end else None

    def words_in(self, start: int, end: int) -> list[str]:
        """For each tier of text that has any, what is said or sung in these frames."""
        heard = ([line.note for line in tier if _is_heard(line, start, end)] for tier in self.words)
        return [" ".join(lines) for lines in heard if lines]

    def typical_turns(self) -> list[Turn]:
        """One turn of each cycle, in time order."""
        cycles = {turn[0].cycle for turn in self.turns}
        chosen = (typical_of([turn for turn in self.turns if turn[0].cycle == cycle]) for cycle in cycles)
        return sorted(chosen, key=lambda turn: turn[0].start)

    def examples(self) -> list[Step]:
        """One occurrence of each code: of middling length, among the reviewed ones if there are any."""
        uses: dict[Code, list[Step]] = {}
        for step in self.steps:
            if step.code:
                uses.setdefault(step.code, []).append(step)
        if not uses:
            raise BuyofuError(tr("No segment of {name} has a code yet.", name=self.take.name))
        trusted = ([step for step in steps if step.is_reviewed] or steps for steps in uses.values())
        return [sorted(steps, key=lambda step: step.end - step.start)[len(steps) // 2] for steps in trusted]


def lesson_of(document: Document, take: int, tier: int | None = None) -> Lesson:
    """The steps are those of `tier` if it is one of steps, or else of the take's first that has any."""
    heads = document.heads_of(take)
    words = tuple(
        tuple(line for line in document.tiers[head.id].segments if line.note and _is_kept(line))
        for head in heads
        if head.is_text
    )
    lesson = Lesson(document.takes[take], WHOLE_BODY, (), (), "", words, pulse_of(document, take))
    of_steps = [head for head in heads if not head.is_text]
    chosen = [head for head in of_steps if head.id == tier]
    filled = [head for head in of_steps if document.tiers[head.id].segments]
    return _with_steps(lesson, document, (chosen or filled)[0]) if chosen or filled else lesson


def typical_of(turns: Sequence[Turn]) -> Turn:
    """The best reviewed turn; of those, one in the order of steps that is danced the longest."""
    danced: Counter[tuple[Code | None, ...]] = Counter()
    for turn in turns:
        danced[_spelling(turn)] += turn[-1].end - turn[0].start
    return max(
        turns, key=lambda turn: (sum(step.is_reviewed for step in turn) / len(turn), danced[_spelling(turn)])
    )


def credits_of(take: Take) -> dict[str, str]:
    """The catalogue by its keys, without the archive's notes, which are not meant for pupils."""
    return {key: value for key, value in take.catalogue.items() if key != "notes"}


def seen_from(take: Take, setup: BlendSetup | None) -> BlendSetup | None:
    """The blend with this take as its first dancer; None if the take has no part in it."""
    if setup is None or setup.sides[0] == setup.sides[1]:
        return None
    first, second = setup.sides
    if first.recording == take.recording.key:
        return setup
    if second.recording != take.recording.key:
        return None
    stops = None if setup.stops is None else tuple((b, a) for a, b in setup.stops)
    return replace(setup, sides=(second, first), stops=stops)


def checked_stretch(take: Take, stretch: Stretch | None) -> Stretch:
    """The whole take where none is given. One that runs past its end is cut short."""
    start, end = stretch or (0, len(take.motion))
    if start >= len(take.motion):
        raise BuyofuError(
            tr(
                "{name} ends before frame {frame}: it has {count} frames.",
                name=take.name,
                frame=start,
                count=len(take.motion),
            )
        )
    return start, min(end, len(take.motion))


def _with_steps(lesson: Lesson, document: Document, head: TierHead) -> Lesson:
    tier, cycles = document.tiers[head.id], cycles_of(document, head.take)
    cycle_of = {span: number for number, cycle in enumerate(cycles) for span in cycle.turns}
    span_of = {segment: span for span in cycle_of for segment in steps_in(tier, span)}
    steps: list[Step] = []
    turns: list[Turn] = []
    for span, segments in groupby(filter(_is_kept, tier.segments), span_of.get):
        place = (len(turns), cycle_of[span]) if span else (None, None)
        own = [
            Step(each.start, each.end, document.codes.get(each.code or 0), each.is_decided, each.note, *place)
            for each in segments
        ]
        own = [_counted(step, (own[0] if span else step).start, lesson) for step in own]
        steps += own
        turns += [tuple(own)] if span else []
    score = short_score(tier, cycles, document.codes) if turns else ""
    return replace(lesson, part=head.part, steps=tuple(steps), turns=tuple(turns), score=score)


def _counted(step: Step, count_from: int, lesson: Lesson) -> Step:
    """A cut is seldom exactly on a beat, so each goes with its nearest."""
    if (pulse := lesson.pulse) is None:
        return step
    origin, period = (seconds * lesson.take.motion.fps for seconds in (pulse.first_beat, pulse.period))
    one, first, end = (round((frame - origin) / period) for frame in (count_from, step.start, step.end))
    beats = tuple(origin + beat * period for beat in range(first, end))
    return replace(step, beats=beats, first_count=first - one + 1)


def _is_kept(segment: Segment) -> bool:
    return segment.status != Status.REJECTED


def _is_heard(line: Segment, start: int, end: int) -> bool:
    """A line that only brushes a step belongs to its neighbour."""
    return min(line.end, end) - max(line.start, start) >= min(line.length, end - start) / 2


def _spelling(turn: Sequence[Step]) -> tuple[Code | None, ...]:
    return tuple(step.code for step in turn)
