"""What two people changed in different ways, and whose version is to stand."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto


class Choice(Enum):
    MINE = auto()
    THEIRS = auto()
    BOTH = auto()


@dataclass(frozen=True)
class Disagreement:
    key: Hashable  # the same when the merge is worked out again
    subject: str
    mine: str
    theirs: str
    default: Choice  # loses nobody's work, where that is possible
    place: tuple[int, int, int] | None = None  # my take's id, and frames

    @property
    def choices(self) -> tuple[Choice, ...]:
        return tuple(Choice) if self.default == Choice.BOTH else (Choice.MINE, Choice.THEIRS)


@dataclass
class Referee:
    """Knows the person's choices so far, and lists everything that it is asked."""

    choices: Mapping[Hashable, Choice]
    asked: list[Disagreement] = field(default_factory=list)

    def settle(self, disagreement: Disagreement) -> Choice:
        self.asked.append(disagreement)
        choice = self.choices.get(disagreement.key)
        return choice if choice and choice in disagreement.choices else disagreement.default
