"""Reading another project in order to take something from it, and finding earlier work on a recording."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.media.source import located
from buyofu_studio.progress import Progress
from buyofu_studio.project.document import Document, Take
from buyofu_studio.project.items.media import media_of, set_media
from buyofu_studio.project.project import read_document
from buyofu_studio.project.storage.store import Store
from buyofu_studio.project.storage.stored_motion import fingerprint_of


@dataclass(frozen=True)
class EarlierWork:
    new: Take
    path: Path
    take: int  # in the project at `path`
    reviewed: int  # segments


def read_to_borrow(path: Path, take: int) -> Document:
    """With the take's music linked where it is now, as it may have moved along with that project."""
    document = read_document(path)
    if (media := media_of(document, take)) and (found := located(media.path, path)):
        return document.after(set_media(document, take, replace(media, path=found)))
    return document


def takes_in(path: Path) -> list[Take]:
    with closing(Store(path, writable=False)) as store:
        return store.takes()


def earlier_work(takes: Sequence[Take], projects: Iterable[Path], progress: Progress) -> list[EarlierWork]:
    """For each of `takes` that has any, the take of these projects with the most reviewed segments."""
    best: dict[int, EarlierWork] = {}
    for path in projects:
        progress(0)
        with suppress(FileError):  # nobody asked for this project, so nobody needs to hear that it is gone
            for work in _work_in(path, takes):
                if work.new.id not in best or work.reviewed > best[work.new.id].reviewed:
                    best[work.new.id] = work
    return list(best.values())


def _work_in(path: Path, takes: Sequence[Take]) -> Iterator[EarlierWork]:
    twins = [(new, old.id) for old in takes_in(path) for new in takes if _is_same(new, old)]
    document = read_document(path) if twins else Document()
    for new, old in twins:
        tiers = (document.tiers[head.id] for head in document.heads_of(old))
        if reviewed := sum(segment.is_decided for tier in tiers for segment in tier.segments):
            yield EarlierWork(new, path, old, reviewed)


def _is_same(new: Take, old: Take) -> bool:
    """Correcting a take's units changes its frames, so its name and length count too."""
    if len(new.motion) != len(old.motion) or new.uid == old.uid:
        return False
    return new.name == old.name or fingerprint_of(new.motion) == fingerprint_of(old.motion)
