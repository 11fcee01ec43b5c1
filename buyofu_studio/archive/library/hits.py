"""Making a hit of a place, from what the library itself holds: no recording is opened."""

import sqlite3
from collections.abc import Sequence
from pathlib import Path

from buyofu_studio.archive.library import previews, schema
from buyofu_studio.archive.library.best_stretches import Stretch
from buyofu_studio.archive.library.catalogue_search import catalogue_of
from buyofu_studio.archive.library.key_tables import is_window, motion_of
from buyofu_studio.archive.library.records import Hit
from buyofu_studio.motion import Motion
from buyofu_studio.retrieval.find import find_similar

_LONGEST_REFINED = 30  # seconds of example; the time taken goes with their square
_MOST_EXAMPLES = 3
_MARGIN = 0.75  # of the example, looked at on either side of a window


def hit_at(database: sqlite3.Connection, place: Stretch) -> Hit | None:
    """None if the recording has left the library since its keys were loaded."""
    row = database.execute(
        "SELECT path, take, frames, fps, figure FROM motion JOIN file ON file.id = motion.file"
        " JOIN preview ON preview.motion = motion.id WHERE motion.id = ?",
        [motion_of(place.id)],
    ).fetchone()
    if row is None:
        return None
    stored_path, take, frames, fps, figure = row
    path, start, end = schema.path_from(stored_path), place.start, min(place.end, frames)
    with database.blobopen("preview", "points", motion_of(place.id), readonly=True) as points:
        preview = previews.preview_of(figure, points, start / fps, end / fps)
    catalogue = catalogue_of(database, motion_of(place.id))
    return Hit(
        place.id, take or path.name, path, take, start, end, frames, fps, place.score, preview, catalogue
    )


def refined(library: Path, place: Stretch, examples: Sequence[Motion], part: str) -> Stretch:
    """A window moved to where an example fits best, if one can be fitted to the preview at all."""
    examples = [example for example in examples if example.seconds <= _LONGEST_REFINED][:_MOST_EXAMPLES]
    if not examples or not is_window(place.id):
        return place
    with schema.reading(library) as database:
        row = database.execute("SELECT fps FROM motion WHERE id = ?", [motion_of(place.id)]).fetchone()
        margin = round(_MARGIN * max(example.seconds for example in examples) * row[0]) if row else 0
        near = hit_at(database, place._replace(start=max(place.start - margin, 0), end=place.end + margin))
    if near is None:
        return place
    matches = [
        match
        for example in examples
        for match in find_similar(example, 0, len(example), [near.preview], 1, part=part)[0]
    ]
    if not matches:
        return place
    match = min(matches, key=lambda match: match.distance)
    first = round(near.start / near.fps * previews.RATE)
    start, end = (round((first + edge) / previews.RATE * near.fps) for edge in (match.start, match.end))
    start = min(start, near.frames - 1)
    return place._replace(start=start, end=max(end, start + 1))
