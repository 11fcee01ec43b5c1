"""Fitting two dancers' names into little room."""

from os.path import commonprefix

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics

_CONTEXT = 2  # letters kept before the first that differs


def told_apart(names: tuple[str, str], metrics: QFontMetrics, width: int) -> list[str]:
    """Elided at their ends, and also at their starts if that would leave them alike."""

    def elided(start: int) -> list[str]:
        texts = ("…" * bool(start) + name[start:] for name in names)
        return [metrics.elidedText(text, Qt.TextElideMode.ElideRight, width) for text in texts]

    first, second = elided(0)
    if first != second or names[0] == names[1]:
        return [first, second]
    return elided(max(len(commonprefix(names)) - _CONTEXT, 0))  # noqa: RUF071 (they are no paths)
