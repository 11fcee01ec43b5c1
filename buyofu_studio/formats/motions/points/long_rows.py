"""Tables that have a row for each joint or each person, turned into ones with a row for each frame."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from buyofu_studio.formats.motions.text_lines import check_extent
from buyofu_studio.formats.tables.cells import column_key
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Floats, Ints

_NUMBERED = "(?:name|id|no|number|idx|index|type|名|番号)?"
_JOINT = re.compile(
    rf"(?:joint|keypoint|landmark|lm|marker|bodypart|part|point|bone|node|関節|部位|マーカー){_NUMBERED}"
)
_PERSON = re.compile(
    rf"(?:person|people|body|subject|dancer|actor|track(?:ing)?|individual|user|skeleton|人物|踊り手){_NUMBERED}"
)
_GROUP = re.compile(r"model|type|hand|handedness|side")
_SIDED_HAND = re.compile(r"(left|right)(hand)?")
_PASSER_BY = 0.1  # of the frames in which the person most seen is


@dataclass(frozen=True)
class Keys:
    """The columns that say which point a row is about."""

    joint: int | None
    person: int | None
    group: int | None  # such as FreeMoCap's "mediapipe_left_hand"

    @classmethod
    def among(cls, names: Sequence[str], has_one_point: bool) -> "Keys":
        keys = [column_key(name) for name in names]

        def first(pattern: re.Pattern[str]) -> int | None:
            return next((column for column, key in enumerate(keys) if pattern.fullmatch(key)), None)

        joint = first(_JOINT) if has_one_point else None
        if has_one_point and joint is None:
            joint = first(re.compile("name|id|名前"))
        return cls(joint, first(_PERSON), None if joint is None else first(_GROUP))

    @property
    def columns(self) -> list[int]:
        return [column for column in (self.person, self.group, self.joint) if column is not None]

    def subject_of(self, cells: Sequence[str]) -> tuple[str, str | None]:
        """The person and the joint, from the cells of `columns`. A face's mesh has no joint."""
        of = dict[int | None, str](zip(self.columns, cells, strict=True))
        group, joint = column_key(of.get(self.group, "")), of.get(self.joint, "")
        if (hand := _SIDED_HAND.search(group)) and hand[1] not in joint.lower():
            joint = f"{hand[1]}_hand_{joint}"
        return of.get(self.person, ""), None if "face" in group else joint


def turns_within_frames(moments: Floats) -> Ints:
    """For each row, how many rows just before it have the same moment."""
    rows = np.arange(len(moments))
    turns: Ints = rows - np.maximum.accumulate(
        np.where(np.append(True, moments[1:] != moments[:-1]), rows, 0)
    )
    return turns


def by_frame(
    path: Path,
    moments: Floats,
    subjects: Sequence[tuple[str, str | None]],
    rows: Ints,
    values: Floats,
    warn: Callable[[str], None],
) -> tuple[Ints, list[tuple[str, str]], Floats]:
    """Each frame's first row; each person and joint kept; and their values `(frames, those, …)`.

    A row has its frame's number or time in `moments`, and its place among `subjects` in `rows`.
    """
    _, firsts, frames = np.unique(moments, return_index=True, return_inverse=True)
    counts, seen = np.bincount(rows, minlength=len(subjects)), dict[str, int]()
    for (person, _), count in zip(subjects, counts.tolist(), strict=True):
        seen[person] = max(seen.get(person, 0), count)
    most = max(seen.values())
    people = {person: rank for rank, person in enumerate(sorted(seen, key=lambda person: -seen[person]))}
    people = {person: rank for person, rank in people.items() if seen[person] >= _PASSER_BY * most}
    if len(people) < len(seen):
        warn(tr("People who are seen only briefly were left out: {count}.", count=len(seen) - len(people)))
    kept = [at for at, (person, joint) in enumerate(subjects) if person in people and joint is not None]
    kept.sort(key=lambda at: people[subjects[at][0]])
    check_extent(path, len(firsts), len(kept) * values.shape[1])
    slots = np.full(len(subjects), -1)
    slots[kept] = range(len(kept))
    wide, is_kept = np.full((len(firsts), len(kept), *values.shape[1:]), np.nan, np.float32), slots[rows] >= 0
    wide[frames[is_kept], slots[rows[is_kept]]] = values[is_kept]
    if repeats := int(is_kept.sum()) - len(np.unique((frames * len(subjects) + rows)[is_kept])):
        warn(
            tr("Rows that repeat a point in one frame were passed over for the last: {count}.", count=repeats)
        )
    return firsts, [(subjects[at][0] if len(people) > 1 else "", subjects[at][1] or "") for at in kept], wide
