"""The music or video that goes with a take. The project keeps a link to the file, not the file."""

from dataclasses import dataclass
from pathlib import Path

from buyofu_studio.i18n import tr
from buyofu_studio.project import items
from buyofu_studio.project.document import Change, Document

_KIND = "media"


@dataclass(frozen=True)
class Media:
    path: Path
    offset: float = 0.0  # the second of the media at which the take's frame 0 falls; it may be negative


def media_of(document: Document, take: int) -> Media | None:
    fields = items.stored(document, _KIND, take)
    return Media(Path(fields["path"]), fields["offset"]) if fields else None


def set_media(document: Document, take: int, media: Media | None) -> Change:
    fields = media and {"path": str(media.path), "offset": media.offset}
    return items.store(document, tr("Change the music or video"), _KIND, fields, take)
