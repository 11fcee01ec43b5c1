"""The sound that goes out with a lesson or a video."""

from pathlib import Path

from buyofu_studio.formats.media.source import located, source_at
from buyofu_studio.formats.output import check_target
from buyofu_studio.project.document import Document
from buyofu_studio.project.items.media import Media, media_of


def sound_of(document: Document, take: int, project: Path | None, target: Path) -> Media | None:
    """None if nothing with sound is attached. Raises `FileError` if it cannot be read.

    `project` is the project's file, beside which a moved sound file is looked for.
    """
    if (media := media_of(document, take)) is None:
        return None
    path = located(media.path, project) or media.path
    check_target(target, [path])
    return Media(path, media.offset) if source_at(path).has_sound else None
