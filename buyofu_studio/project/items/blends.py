"""The project's blend: which two performances, how they are matched, and how they are mixed."""

import re
from dataclasses import asdict, dataclass, field, replace

from buyofu_studio.motion import Motion
from buyofu_studio.project import items
from buyofu_studio.project.document import Change, Document, Take
from buyofu_studio.synthesis.style.mix import Method, Mix

_KIND = "blend"
_ROOMY_NAME = 18


@dataclass(frozen=True)
class Side:
    """Frames `start` to `end` of a take, under the name that the sliders show."""

    recording: str  # its key, which unlike a take's id is never used again
    start: int
    end: int
    name: str = field(compare=False)

    @classmethod
    def of(cls, take: Take) -> "Side":
        return cls(take.recording.key, 0, len(take.motion), take.stem)

    def take_in(self, document: Document) -> Take | None:
        return next((take for take in document.takes.values() if take.recording.key == self.recording), None)

    def motion_in(self, document: Document) -> Motion:
        take = self.take_in(document)
        assert take, "a set-up is only handed out while both its takes exist"
        return take.motion.cut(self.start, self.end)


@dataclass(frozen=True)
class BlendSetup:
    sides: tuple[Side, Side]
    mix: Mix = field(default_factory=Mix)
    stops: tuple[tuple[int, int], ...] | None = None  # as corrected, in the recordings' frames; None as found
    method: Method = field(default_factory=Method)


def saved_blend(document: Document) -> BlendSetup | None:
    """The blend that a person has set up, for as long as both its takes exist."""
    if fields := items.stored(document, _KIND):
        first, second = (Side(**side) for side in fields["sides"])
        if first.take_in(document) and second.take_in(document):
            stops = None if fields["stops"] is None else tuple((a, b) for a, b in fields["stops"])
            mix = Mix.from_dict(fields["mix"])
            # Stops that were corrected or given ratios before steps were matched still mean what they did.
            method = Method(**{"by_steps": stops is None and not mix.stops} | fields.get("method", {}))
            return BlendSetup((first, second), mix, stops, method)
    return None


def blend_setup(document: Document) -> BlendSetup | None:
    """The saved blend; failing that the first two takes, or a single take twice."""
    if saved := saved_blend(document):
        return saved
    sides = [Side.of(take) for take in document.takes.values()][:2]
    return BlendSetup(named_apart(sides[0], sides[-1])) if sides else None


def named_apart(first: Side, second: Side) -> tuple[Side, Side]:
    """Long file names such as "set2_walk_feminine_001" are cut down to the words in which they differ."""
    ours, theirs = (re.split(r"[_\s]+", side.name) for side in (first, second))
    names = (
        " ".join(word for word in ours if word not in theirs),
        " ".join(word for word in theirs if word not in ours),
    )
    if not all(names) or max(len(first.name), len(second.name)) <= _ROOMY_NAME:
        return first, second
    return replace(first, name=names[0]), replace(second, name=names[1])


def save_blend(document: Document, label: str, setup: BlendSetup) -> Change:
    fields = {
        "sides": [asdict(side) for side in setup.sides],
        "mix": setup.mix.to_dict(),
        "stops": setup.stops,
        "method": asdict(setup.method),
    }
    return items.store(document, label, _KIND, fields)
