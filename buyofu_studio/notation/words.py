"""Words and quoted names, as they are typed in a score or a sequence of hand shapes."""

import re

QUOTES = {"「": "」", "『": "』", "“": "”", "‘": "’", "＂": "＂", '"': '"', "'": "'"}
_WORD = re.compile(r"\S*")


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
