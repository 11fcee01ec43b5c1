"""Telling the encoding of text that does not state one."""

import re

import charset_normalizer

_CANDIDATES = ["cp932", "euc_jp", "gb18030", "big5", "cp949", "cp1251", "cp1252"]
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_EUC_KANA = re.compile(rb"[\xa4\xa5][\xa1-\xf6]")
_CONTRACTION = re.compile(rb"(?<=[A-Za-z])\x92(?:[stdm]|ll|re|ve)\b")  # Windows' "’s" is also a kanji
_HALF_WIDTH_WORD = re.compile("[ｦ-ﾟ]{3}")


def decode(raw: bytes) -> tuple[str, str | None]:
    """The text, and the name of its encoding if that had to be guessed because it is not UTF-8."""
    try:
        return raw.decode(), None
    except UnicodeDecodeError:
        encoding = _guess(raw)
        return raw.decode(encoding, "replace"), encoding


def _guess(raw: bytes) -> str:
    if _is_damaged_utf8(raw):
        return "utf-8"
    # A few joint names are too little for statistics, so the usual cases are told by their byte patterns.
    if _is_shift_jis(raw):
        return "cp932"
    runs = _HIGH_RUN.findall(raw)
    if 2 * sum(len(run) == 1 for run in runs) > len(runs):
        return "cp1252"
    if all(len(run) % 2 == 0 and _EUC_KANA.search(run) for run in runs):
        return "euc_jp"
    unusual_lines = b"\n".join(line.strip() for line in raw.splitlines() if not line.isascii())
    match = charset_normalizer.from_bytes(unusual_lines, cp_isolation=_CANDIDATES).best()
    return match.encoding if match else "cp1252"


def _is_damaged_utf8(raw: bytes) -> bool:
    """Other encodings hardly ever form UTF-8's sequences by chance, so a stray byte is only a stray byte."""
    text = raw.decode(errors="replace")
    strays = text.count("\ufffd")
    return sum(not letter.isascii() for letter in text) - strays >= 3 * strays


def _is_shift_jis(raw: bytes) -> bool:
    """Kana and common kanji have lead bytes that Western and other Asian text hardly uses."""
    try:
        text = _CONTRACTION.sub(b"", raw).decode("cp932")
    except UnicodeDecodeError:
        return False
    letters = [letter for letter in text if not letter.isascii()]
    everyday = sum(0x81 <= letter.encode("cp932", "replace")[0] <= 0x98 for letter in letters)
    # Other encodings often decode as half-width kana, but with punctuation and rare kanji among them.
    half_width = sum("ｦ" <= letter <= "ﾟ" for letter in letters) if _HALF_WIDTH_WORD.search(text) else 0
    return bool(letters) and (3 * everyday >= len(letters) or everyday + half_width == len(letters))
