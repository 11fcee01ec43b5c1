"""Codes (Buyo-fu), which are shared by all the takes of a project."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count, product
from string import ascii_uppercase, digits
from uuid import uuid4

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr

LONGEST_NAME = 200
# Okabe and Ito's colours, then some of Paul Tol's: both sets stay apart under colour blindness.
PALETTE = (
    *("#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#0072b2", "#d55e00"),
    *("#44bb99", "#aa4499", "#999933", "#ffaabb", "#8877dd"),
)


def new_uid() -> str:
    """What a record is known by in every copy of its project, where its id may be another's."""
    return uuid4().hex


@dataclass(frozen=True, slots=True)
class Code:
    id: int
    name: str
    colour: str  # "#rrggbb"
    note: str = ""
    curated: bool = False  # a person named, coloured, merged or annotated it, so it outlives any run
    is_named: bool = False  # a person gave the name, so it means the same in another project
    reading: str = ""  # how the name is pronounced: おくりあし for 送り足
    description: str = ""  # how the step is danced, for a pupil; the note is the expert's own
    group: str = ""
    uid: str = field(default_factory=new_uid, compare=False)

    @property
    def texts(self) -> tuple[str, ...]:
        """All that is written about it."""
        return self.name, self.reading, self.group, self.description, self.note


class Codebook(Mapping[int, Code]):
    """Immutable; maps ids to codes in the order of their making."""

    def __init__(self, codes: Iterable[Code] = ()) -> None:
        self._codes = {code.id: code for code in sorted(codes, key=lambda code: code.id)}

    def __getitem__(self, code_id: int) -> Code:
        return self._codes[code_id]

    def __iter__(self) -> Iterator[int]:
        return iter(self._codes)

    def __len__(self) -> int:
        return len(self._codes)

    def name_of(self, code_id: int | None) -> str:
        return "" if code_id is None else self[code_id].name

    def named(self, name: str) -> Code | None:
        """The code of this name, whether it is typed in full-width or half-width characters."""
        wanted = folded(name)
        return next((code for code in self.values() if folded(code.name) == wanted), None)

    def fresh_codes(self, prefix: str = "") -> Iterator[Code]:
        """New codes without end, in the least used colours. Names are letters, or `prefix` and a number."""
        names = {folded(code.name) for code in self.values()}
        uses = Counter(code.colour for code in self.values())
        cared_for = Counter(code.colour for code in self.values() if code.curated)
        free_names = (name for name in _names_with(prefix) if name not in names)
        for code_id, name in enumerate(free_names, max(self, default=0) + 1):
            # Lettered codes come and go, so it matters most not to look like one that a person has named.
            colour = min(PALETTE, key=lambda colour: uses[colour] + len(PALETTE) * cared_for[colour])
            uses[colour] += 1
            yield Code(code_id, name, colour)


def looks_automatic(name: str) -> bool:
    """`fresh_codes` could have made it. For files that do not say who gave a name."""
    return bool(re.fullmatch(r"[A-Z]{1,2}|[A-Z]{1,3}[1-9]\d*", name))


def storable(text: str) -> str:
    """`text` without what no file can hold: NUL, and the lone surrogates of undecodable file names."""
    return text.replace("\0", "").encode(errors="replace").decode()


def joined(texts: Iterable[str], between: str = "\n") -> str:
    """Each text once."""
    return between.join(dict.fromkeys(filter(None, texts)))


def tidy_name(text: str) -> str:
    """A typed name on one line, without surrounding spaces."""
    one_line = "".join(" " if unicodedata.category(c) in ("Cc", "Zl", "Zp") else c for c in storable(text))
    name = unicodedata.normalize("NFC", one_line).strip()
    if not name:
        raise BuyofuError(tr("A name cannot be empty."))
    if len(name) > LONGEST_NAME:
        raise BuyofuError(tr("A name can have at most {limit} characters.", limit=LONGEST_NAME))
    return name


def folded(name: str) -> str:
    """What tells codes apart: full-width and half-width spellings are one name."""
    return unicodedata.normalize("NFKC", name).strip()


def caseless(name: str) -> str:
    """What a search for a name compares."""
    return folded(name).casefold()


def automatic_names(like: str) -> Iterator[str]:
    """All the names of the series that an automatic name belongs to: letters, or LW1, LW2 and so on."""
    prefix = like.rstrip(digits)
    return _names_with(prefix if prefix != like else "")


def _names_with(prefix: str) -> Iterator[str]:
    return (f"{prefix}{number}" for number in count(1)) if prefix else _letter_names()


def _letter_names() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_uppercase, repeat=length))
