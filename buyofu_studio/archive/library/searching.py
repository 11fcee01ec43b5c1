"""Searching a library by example and by code."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from heapq import merge
from itertools import islice
from pathlib import Path

import numpy as np

from buyofu_studio.archive.library import key_tables, schema
from buyofu_studio.archive.library.best_stretches import Stretch, best, best_apart, runs_of, without_repeats
from buyofu_studio.archive.library.catalogue_search import takes_with
from buyofu_studio.archive.library.code_search import code_names, sequences
from buyofu_studio.archive.library.hits import hit_at, refined
from buyofu_studio.archive.library.key_tables import KeyTable
from buyofu_studio.archive.library.records import Hit
from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.progress import Progress, nth_of, silent, within
from buyofu_studio.project.document import Document, Take
from buyofu_studio.project.exchange.other_projects import read_to_borrow, takes_in
from buyofu_studio.retrieval.find import check_stretch
from buyofu_studio.retrieval.keys.describing import key_of
from buyofu_studio.retrieval.keys.methods import KEY_VERSION, SEARCH_METHODS
from buyofu_studio.retrieval.keys.ranking import Ranker
from buyofu_studio.similarity.traces import has_part

_WINDOW_METHOD = "auto"
_LONG = 3  # times the query: a longer recording is searched for places in it
_LONGEST_CLIP = 60  # seconds: up to here, a recording is one clip to a query that is itself a whole one
Example = tuple[Motion, int, int]


class Searcher:
    """Keys are loaded when first needed, and kept: make a new one after indexing."""

    def __init__(self, library: Path) -> None:
        self._library = library
        self._clips: dict[str, KeyTable] = {}
        self._rankers: dict[str, Ranker] = {}
        with schema.reading(library) as database:
            query = "SELECT count(*) FROM motion JOIN file ON file.id = motion.file WHERE key_version != ?"
            self.outdated: int = database.execute(query, [KEY_VERSION]).fetchone()[0]
            """How many motions cannot be found by example until they are indexed again."""

    def by_example(
        self,
        examples: Sequence[Example],
        *,
        method: str = "auto",
        part: str = WHOLE_BODY,
        top: int = 60,
        right: Sequence[int] = (),
        wrong: Sequence[int] = (),
        once_each: bool = False,
        progress: Progress = silent,
    ) -> list[Hit]:
        """What is most like any of the `(motion, start, end)`, best first. Marks are the ids of earlier hits.

        A long recording may be hit in several places or, with `once_each`, only in its best.
        """
        _check(examples, method, part)
        stretches = [motion.cut(start, end) for motion, start, end in examples]
        queries = [
            key_of(stretch, method, nth_of(within(progress, 0, 0.3), index, len(stretches)))
            for index, stretch in enumerate(stretches)
        ]
        if not (clips := self._clips_of(method)):
            return []
        ranker, marks = self._marked_ranker(method, right, wrong)
        scores = ranker.scores(np.array(queries), part=part, **marks)[: len(clips)]
        seconds = float(np.median([stretch.seconds for stretch in stretches]))
        is_whole = all(end - start == len(motion) for motion, start, end in examples)
        longest = max(_LONG * seconds, _LONGEST_CLIP if is_whole else 0)
        inside: Iterator[Stretch] = iter(())
        if method == _WINDOW_METHOD and clips.seconds.max() > longest and self._windows:
            runs = runs_of(self._windows, seconds, longest)
            if runs:
                found = ranker.scores_of(runs.keys, np.array(queries), part=part, **marks)
                inside = best_apart(runs, found, once_each)
                scores[np.isin(clips.motions, runs.motions)] = -np.inf
        ranked = merge(best(clips, scores, top), inside, key=lambda place: -place.score)
        fitted = without_repeats(refined(self._library, place, stretches, part) for place in ranked)
        places: list[Stretch] = []
        for place in islice(fitted, top):
            progress(0.4 + 0.6 * len(places) / top)
            places.append(place)
        return self._hits(places)

    def by_codes(self, text: str, top: int = 200) -> list[Hit]:
        """Where indexed projects have this code, or these codes in a row. Reviewed ones come first."""
        with schema.reading(self._library) as database:
            places = sequences(database, code_names(database, text), top)
        return self._hits(places)

    def by_catalogue(self, words: str, top: int = 200) -> list[Hit]:
        """The takes of indexed projects whose catalogue has all these words."""
        with schema.reading(self._library) as database:
            takes = takes_with(database, words)[:top]
        return self._hits(Stretch(key_tables.whole_id(motion), 0, frames, 1.0) for motion, frames in takes)

    def files(self) -> list[Path]:
        with schema.reading(self._library) as database:
            rows = database.execute("SELECT path FROM file WHERE cause IS NULL")
            return [schema.path_from(path) for (path,) in rows]

    def _hits(self, places: Iterable[Stretch]) -> list[Hit]:
        with schema.reading(self._library) as database:
            return [hit for place in places if (hit := hit_at(database, place))]

    def _clips_of(self, method: str) -> KeyTable:
        if method not in self._clips:
            with schema.reading(self._library) as database:
                self._clips[method] = key_tables.whole_clips(database, method)
        if self.outdated and not self._clips[method]:
            raise FileError(self._library, tr("it was indexed by another version of the program; update it"))
        return self._clips[method]

    @cached_property
    def _windows(self) -> KeyTable:
        with schema.reading(self._library) as database:
            return key_tables.windows(database)

    def _marked_ranker(
        self, method: str, right: Sequence[int], wrong: Sequence[int]
    ) -> tuple[Ranker, dict[str, list[int]]]:
        """A marked place inside a recording joins the clips, so that the mark is not on the whole."""
        clips = self._clips[method]
        ids, marked = clips.ids, [*right, *wrong]
        if method == _WINDOW_METHOD and not np.isin(marked, ids).all() and self._windows:
            inner = np.isin(self._windows.ids, marked)
            ids = np.concatenate([ids, self._windows.ids[inner]])
            ranker = Ranker(method, np.vstack([clips.keys, self._windows.keys[inner]]))
        else:
            ranker = self._rankers[method] = self._rankers.get(method) or Ranker(method, clips.keys)
        marks = {"right": right, "wrong": wrong}
        return ranker, {kind: np.flatnonzero(np.isin(ids, mark)).tolist() for kind, mark in marks.items()}


def load(hit: Hit, progress: Progress = silent) -> Motion:
    """The whole recording that `hit` lies in."""
    if hit.take is not None:
        return _take_of(hit).motion
    _check_is_there(hit)
    motion = read_motion(hit.path, progress=progress)
    if len(motion) != hit.frames:
        raise _changed(hit)
    return motion


def load_annotated(hit: Hit) -> tuple[Document, int]:
    """The project that `hit` lies in, and the id of its take."""
    take = _take_of(hit).id
    return read_to_borrow(hit.path, take), take


def _take_of(hit: Hit) -> Take:
    _check_is_there(hit)
    for take in takes_in(hit.path):
        if (take.name, len(take.motion)) == (hit.take, hit.frames):
            return take
    raise _changed(hit)


def _check_is_there(hit: Hit) -> None:
    if not hit.path.exists():
        raise FileError(
            hit.path, tr("it has been moved or deleted; relink its folder, or update the library")
        )


def _changed(hit: Hit) -> FileError:
    return FileError(hit.path, tr("it has changed since it was indexed; update the library"))


def _check(examples: Sequence[Example], method: str, part: str) -> None:
    if not examples:
        raise BuyofuError(tr("There is no example to search by."))
    if part != WHOLE_BODY and not SEARCH_METHODS[method].knows_parts:
        raise BuyofuError(tr("This method compares only the whole body."))
    for motion, start, end in examples:
        check_stretch(motion, start, end)
        if not has_part(motion, part):
            raise BuyofuError(tr("This part of the body was not found in the take. Use the whole body."))
