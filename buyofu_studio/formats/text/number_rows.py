"""A fast, forgiving reader of rows of numbers."""

import numpy as np

from buyofu_studio.numerics.arrays import Bytes, Floats, Ints
from buyofu_studio.numerics.jit import kernel

_LARGEST_POWER = 308
_POWERS_OF_TEN = 10.0 ** np.arange(-_LARGEST_POWER, _LARGEST_POWER + 1)
_NEWLINE, _SPACE, _HASH, _PLUS, _COMMA, _MINUS, _DOT, _SLASH, _ZERO, _NINE, _SEMICOLON = b"\n #+,-./09;"
_LETTER_E, _LOWER_CASE = ord("e"), 32


def parse_rows(text: bytes, width: int, decimal_comma: bool) -> tuple[Floats, Ints, Ints]:
    """The rows that have `width` values; then every row's width and 0-based line. `text` ends in "\\n".

    Blank and comment lines are skipped. Anything that is not a finite number becomes NaN.
    """
    characters = np.frombuffer(text, np.uint8)
    line_count = int(np.count_nonzero(characters == _NEWLINE))
    widths, lines = np.empty(line_count, np.int32), np.empty(line_count, np.int32)
    # Only rows of the right width need room at first: a million short lines must not cost gigabytes.
    values = np.empty((min(line_count, len(text) // width) + 1, width), np.float32)
    point = _COMMA if decimal_comma else _DOT
    rows, whole = _parse(characters, point, _POWERS_OF_TEN, values, widths, lines)
    return values[:whole], widths[:rows], lines[:rows]


@kernel
def _parse(
    text: Bytes, point: int, powers: Floats, values: Floats, widths: Ints, lines: Ints
) -> tuple[int, int]:
    at = row = whole = line = column = 0
    while at < len(text):
        character = text[at]
        if character == _NEWLINE:
            if column:
                widths[row], lines[row] = column, line
                row += 1
                whole += column == values.shape[1]
            at, line, column = at + 1, line + 1, 0
        elif _separates(character, point):
            at += 1
        elif column == 0 and (character == _HASH or character == _SLASH):  # noqa: SIM109
            while text[at] != _NEWLINE:
                at += 1
        else:
            value, at = _number(text, at, point, powers)
            if column < values.shape[1]:
                values[whole, column] = value
            column += 1
    return row, whole


@kernel
def _separates(character: int, point: int) -> bool:
    return character <= _SPACE or character == _SEMICOLON or (character == _COMMA and point != _COMMA)


@kernel
def _digits(text: Bytes, at: int, value: float) -> tuple[float, int]:
    while _ZERO <= text[at] <= _NINE:
        value = value * 10 + (text[at] - _ZERO)
        at += 1
    return value, at


@kernel
def _sign(text: Bytes, at: int) -> tuple[float, int]:
    negative = text[at] == _MINUS
    return 1.0 - 2.0 * negative, at + (negative | (text[at] == _PLUS))


@kernel
def _number(text: Bytes, at: int, point: int, powers: Floats) -> tuple[float, int]:
    """The number at `at` and where it ends: at a separator, or at the sign of a number glued to it."""
    sign, start = _sign(text, at)
    value, at = _digits(text, start, 0.0)
    digit_count, exponent = at - start, 0.0
    if text[at] == point or text[at] == _DOT:
        start = at + 1
        value, at = _digits(text, start, value)
        digit_count, exponent = digit_count + at - start, float(start - at)
    if digit_count and text[at] | _LOWER_CASE == _LETTER_E:
        exponent_sign, start = _sign(text, at + 1)
        written, at = _digits(text, start, 0.0)
        digit_count, exponent = digit_count * (at > start), exponent + exponent_sign * written
    if not digit_count or not (_separates(text[at], point) or text[at] == _MINUS or text[at] == _PLUS):
        while not _separates(text[at], point) and not (text[at] == _MINUS and text[at - 1] > _NINE):
            at += 1
        return np.nan, at
    value *= powers[int(min(max(exponent, -_LARGEST_POWER), _LARGEST_POWER)) + _LARGEST_POWER]
    return sign * value if value < 1e12 else np.nan, at
