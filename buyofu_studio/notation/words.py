"""Words and quoted names, as they are typed in a score, a sequence of hand shapes or a search box."""

import re
from collections.abc import Callable

from buyofu_studio.notation.codes import caseless

QUOTES = {"「": "」", "『": "』", "“": "”", "‘": "’", "＂": "＂", '"': '"', "'": "'"}
_WORD = re.compile(r"\S*")
_TO_HIRAGANA = {katakana: katakana - 0x60 for katakana in range(ord("ァ"), ord("ヶ") + 1)}


def quoted_at_start(text: str) -> tuple[str, int] | None:
    """The name in quotes at the start of `text`, and where they end. A doubled closing mark is one mark."""
    close = QUOTES.get(text[0])
    found = close and re.match(f".((?:[^{close}]|{close}{close})*+){close}", text)
    return (found[1].replace(2 * close, close), found.end()) if close and found else None


def word_at(text: str, start: int) -> str:
    found = _WORD.match(text, start)
    return found[0] if found else ""


def is_word(name: str) -> bool:
    """It is read back whole without quotes."""
    return name.split() == [name] and name[0] not in QUOTES


def in_quotes(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def searched_for(query: str) -> Callable[..., bool]:
    """Tells whether some texts hold all the query's words, in any case or width and in either kana."""
    wanted = _plain(query).split()

    def is_in(*texts: str) -> bool:
        whole = _plain("\n".join(texts)) if wanted else ""
        return all(word in whole for word in wanted)

    return is_in


def natural_order(text: str) -> list[tuple[int, str]]:
    """A key that sorts "take 2" before "take 10", and 1998/8/15 before 1998/10/1."""
    pieces = re.findall(r"([0-9]{0,18})([^0-9]*)", _plain(text))
    return [(int(digits or 10**18), rest) for digits, rest in pieces if digits or rest]


def _plain(text: str) -> str:
    return caseless(text).translate(_TO_HIRAGANA)
