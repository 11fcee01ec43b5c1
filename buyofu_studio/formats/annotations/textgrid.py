"""Praat's TextGrid, in its long and its short text form."""

import re
from collections.abc import Iterator
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations import Annotation, Annotations, AnnotationTier, nearest_frame
from buyofu_studio.formats.annotations.times import decimal_in
from buyofu_studio.formats.tables.rows import guess_warning, table_text
from buyofu_studio.formats.text.limits import LABELS
from buyofu_studio.formats.text.streams import whole_lines
from buyofu_studio.i18n import tr

# Both forms are the same strings and numbers in the same order. Everything else is there for people.
_TOKEN = re.compile(
    r'"(?P<text>(?:[^"]++|"")*+)"|![^\n]*|\[[^\]\n]{0,20}\]|(?<![^\s=])(?P<number>[-+.\d]\S*)'
)


def is_textgrid(opening: str) -> bool:
    return re.match(r'\s*(File type = )?"?oo(Text|Binary)File', opening) is not None


class _Tokens:
    def __init__(self, path: Path, text: str) -> None:
        self._path, self._text, self._at, self.line = path, text, 0, 1
        self._found = (each for each in _TOKEN.finditer(text) if each.lastgroup)

    def text(self) -> str:
        return self._next("text").replace('""', '"')

    def number(self) -> float:
        if (value := decimal_in(self._next("number"))) is None:
            raise self.error()
        return value

    def error(self) -> FileError:
        return FileError(
            self._path, tr("the TextGrid is damaged or cut short; save it again as a text file"), self.line
        )

    def _next(self, kind: str) -> str:
        if found := next(self._found, None):
            self.line += self._text.count("\n", self._at, found.start())
            self._at = found.start()
        if found is None or found.lastgroup != kind:
            raise self.error()
        return found[kind]


def read_textgrid(path: Path, fps: float) -> Annotations:
    text, guessed = table_text(path, whole_lines(path, limit=LABELS))
    tokens, warnings = _Tokens(path, text), [guess_warning(guessed)] if guessed else []
    if [tokens.text(), tokens.text()][1] != "TextGrid":
        raise FileError(path, tr("this is a Praat file, but not a TextGrid"))
    tokens.number(), tokens.number()  # its start and end
    tiers = []
    for _ in range(0 if "<absent>" in text[:300] else int(tokens.number())):
        has_intervals, name = tokens.text() == "IntervalTier", tokens.text()
        tokens.number(), tokens.number()
        found = tuple(_labels(tokens, has_intervals, fps))
        if has_intervals:
            tiers.append(AnnotationTier(name, found))
        else:
            warnings.append(
                tr("the tier “{name}” was left out, as it marks instants and not stretches", name=name)
            )
    return Annotations(tuple(tiers), warnings=tuple(warnings))


def _labels(tokens: _Tokens, has_intervals: bool, fps: float) -> Iterator[Annotation]:
    """Praat fills the time between labels with empty intervals, which are no segments."""
    for _ in range(int(tokens.number())):
        start = nearest_frame(tokens.number(), fps)
        end = nearest_frame(tokens.number(), fps) if has_intervals else start
        if (text := tokens.text()).strip():
            yield Annotation(start, end, text, place=tr("line {line}", line=tokens.line))
