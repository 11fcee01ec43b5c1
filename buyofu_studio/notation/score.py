"""A score: codes in the order in which they are to be danced, and its form as text."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.notation.codes import LONGEST_NAME, Code, Codebook, caseless
from buyofu_studio.notation.words import QUOTES, in_quotes, is_word, quoted_at_start, word_at

MOST_STEPS = 2000  # entries, counting their repeats
MOST_REPEATS = 99
SLOWEST_TEMPO, FASTEST_TEMPO = 0.25, 4.0
LONGEST_MINUTES = 30

_SUFFIX = re.compile(
    r"(?:[*＊×](?P<repeats>\d{1,9})|[#＃](?P<occurrence>\d{1,9})|[@＠](?P<take>\d{1,9})"
    r"|[>＞](?P<tempo>\d{0,9}[.．]?\d{1,20})|(?P<mirrored>[~～〜]))$"
)
_NEAREST = 3


@dataclass(frozen=True)
class Entry:
    """One mention of a code. With neither `occurrence` nor `take`, mentions cycle through its occurrences."""

    code: int
    take: int | None = None  # the id of the take whose dancer plays it
    occurrence: int | None = None  # from 0, among the code's occurrences in all takes; it outranks `take`
    repeats: int = 1
    mirrored: bool = False
    tempo: float = 1.0  # 2 is twice as fast

    def __post_init__(self) -> None:
        if not 1 <= self.repeats <= MOST_REPEATS:
            raise BuyofuError(tr("A step can be danced 1 to {limit} times in a row.", limit=MOST_REPEATS))
        if not SLOWEST_TEMPO <= self.tempo <= FASTEST_TEMPO:
            raise BuyofuError(
                tr("A tempo must be between {low:g} and {high:g}.", low=SLOWEST_TEMPO, high=FASTEST_TEMPO)
            )
        if self.occurrence is not None and self.occurrence < 0:
            raise BuyofuError(tr("Occurrences are counted from 1."))


def check_size(entries: Sequence[Entry]) -> None:
    if sum(entry.repeats for entry in entries) > MOST_STEPS:
        raise BuyofuError(tr("A score can have at most {limit} steps, counting repeats.", limit=MOST_STEPS))


def parse_score(text: str, codes: Codebook) -> tuple[Entry, ...]:
    """The entries of a text such as `A B*2 "open fan"~ A#2>1.5 C@1`. Raises `BuyofuError`."""
    entries: list[Entry] = []
    rest = text.strip()
    while rest and len(entries) <= MOST_STEPS:
        entry, length = _first_entry(rest, codes)
        entries.append(entry)
        rest = rest[length:].lstrip()
    check_size(entries)
    return tuple(entries)


def score_text(entries: Sequence[Entry], codes: Codebook) -> str:
    """The text that `parse_score` reads back as `entries`."""
    return " ".join(_entry_text(entry, codes) for entry in entries)


def _entry_text(entry: Entry, codes: Codebook) -> str:
    name = codes[entry.code].name
    suffixes = (
        ("" if entry.occurrence is None else f"#{entry.occurrence + 1}")
        + ("" if entry.take is None else f"@{entry.take}")
        + ("~" if entry.mirrored else "")
        + ("" if entry.tempo == 1 else f">{entry.tempo}".removesuffix(".0"))
        + ("" if entry.repeats == 1 else f"*{entry.repeats}")
    )
    if is_word(name) and _known(name + suffixes, codes)[0] == codes[entry.code]:
        return name + suffixes
    return in_quotes(name) + suffixes


def _first_entry(text: str, codes: Codebook) -> tuple[Entry, int]:
    """The entry at the start of `text`, and how many characters it takes."""
    quoted = quoted_at_start(text)
    if quoted and (code := _named(quoted[0], codes)):
        tail = word_at(text, quoted[1])
        unread, options = _readings(tail)[-1]
        if not unread or unread[0] in QUOTES:
            return (
                (Entry(code.id), quoted[1]) if unread else (Entry(code.id, **options), quoted[1] + len(tail))
            )
    word = word_at(text, 0)
    code, options = _known(word, codes)
    if code:
        return Entry(code.id, **options), len(word)
    if quoted and _named(quoted[0], codes):
        raise BuyofuError(tr("The score needs a space after {name}.", name=text[: quoted[1]]))
    if not quoted and text[0] in QUOTES:
        raise BuyofuError(tr("The quotation mark at {word} is never closed.", word=word[:LONGEST_NAME]))
    raise _unknown(quoted[0] if quoted else _readings(word)[-1][0] or word, codes)


def _readings(word: str) -> list[tuple[str, dict[str, Any]]]:
    """Each way to part `word` into a name and suffixes, the longest name first."""
    readings: list[tuple[str, dict[str, Any]]] = [(word, {})]
    while (found := _SUFFIX.search(word)) and (option := found.lastgroup) and option not in readings[-1][1]:
        word, written = word[: found.start()], unicodedata.normalize("NFKC", found[option])
        readings.append((word, readings[-1][1] | {option: _value(option, written)}))
    return readings


def _value(option: str, written: str) -> float:
    if option == "mirrored":
        return True
    return float(written) if option == "tempo" else int(written) - (option == "occurrence")


def _known(word: str, codes: Codebook) -> tuple[Code | None, dict[str, Any]]:
    named = ((_named(name, codes), options) for name, options in _readings(word))
    return next((reading for reading in named if reading[0]), (None, {}))


def _named(name: str, codes: Codebook) -> Code | None:
    return next((code for code in codes.values() if code.name == name), None) or codes.named(name)


def _unknown(name: str, codes: Codebook) -> BuyofuError:
    name = name[:LONGEST_NAME]
    if not codes:
        return BuyofuError(tr("There is no code “{name}”: the project has no codes yet.", name=name))

    def unlikeness(code: Code) -> float:
        return -SequenceMatcher(None, caseless(name), caseless(code.name)).ratio()

    nearest = ", ".join(f"“{code.name}”" for code in sorted(codes.values(), key=unlikeness)[:_NEAREST])
    return BuyofuError(
        tr("There is no code “{name}”. The nearest are {nearest}.", name=name, nearest=nearest)
    )
