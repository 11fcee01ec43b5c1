"""An open project: its document, its file and its undo history."""

from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from buyofu_studio import user_folders
from buyofu_studio.errors import FileError
from buyofu_studio.notation import Segment, Signature, Splice
from buyofu_studio.notation.tiers import TO_SIGN
from buyofu_studio.progress import Progress, silent
from buyofu_studio.project.document import Change, Document, History
from buyofu_studio.project.storage.store import Store


@dataclass(frozen=True)
class Copy:
    """A project at one moment, with what it takes to merge it with another."""

    document: Document
    history: History


class Project:
    """The document moves on only once the file holds the change, so what is shown is always saved."""

    def __init__(self, store: Store, document: Document) -> None:
        self.store, self.document = store, document
        self.author = ""  # who is working: decisions are signed with this name
        self.on_change: Callable[[Change], None] = lambda change: None
        self.done: list[Change] = []
        self.undone: list[Change] = []

    @classmethod
    def open(cls, path: Path, *, writable: bool = True, progress: Progress = silent) -> "Project":
        store = Store(path, writable=writable)
        try:
            return cls(store, store.read(progress))
        except BaseException:
            store.close()
            raise

    @classmethod
    def unnamed(cls) -> "Project":
        """An empty project, kept among the user's data until it is given a name."""
        return cls(Store.create(user_folders.new_unnamed_path(), Document()), Document())

    @property
    def path(self) -> Path:
        return self.store.path

    @property
    def is_unnamed(self) -> bool:
        return user_folders.is_unnamed(self.path)

    def copy(self) -> Copy:
        return Copy(self.document, dict(self.store.history))

    def apply(self, change: Change) -> None:
        """Make, save and remember a change; or raise `FileError` and change nothing."""
        if change:
            change = self.document.with_tidying(self._signed(change))
            self._commit(change)
            self.done.append(change)
            self.undone.clear()
            self.on_change(change)

    def undo(self) -> None:
        if self.done:
            change = self.done[-1].inverse()
            self._commit(change)
            self.undone.append(self.done.pop())
            self.on_change(change)

    def redo(self) -> None:
        if self.undone:
            change = self.undone[-1]
            self._commit(change)
            self.done.append(self.undone.pop())
            self.on_change(change)

    def move_to(self, store: Store, saved: Document) -> None:
        """Go on in `store`, a new file made from the document `saved`, bringing any edits made since."""
        try:
            if saved is not self.document:
                store.write(saved.change_to(self.document), saved, self.document)
            store.inherit(self.store.history)
            undoable = (
                take for c in (*self.done, *self.undone) for take in (*c.takes.removed, *c.takes.added)
            )
            store.take_over(self.document.takes.values())
            for take in undoable:
                with suppress(FileError):  # then only bringing this take back will fail
                    store.take_over([take])
        except BaseException:
            store.close()
            raise
        self._leave(discard=self.is_unnamed)
        self.store = store

    def close(self) -> None:
        self._leave(discard=self.is_unnamed and not self.document.takes and not self.document.codes)

    def _leave(self, *, discard: bool) -> None:
        is_ours = self.store.refusal is None
        self.store.close()
        if discard and is_ours:
            with suppress(OSError):
                self.path.unlink()

    def _commit(self, change: Change) -> None:
        after = self.document.after(change)
        self.store.write(change, self.document, after)
        self.document = after

    def _signed(self, change: Change) -> Change:
        """What goes is taken from the document, so that undo gives back the signature that it had."""
        signature = Signature.of(self.author, datetime.now(UTC))

        def present(tier: int, segment: Segment) -> Segment:
            found = self.document.tiers[tier].at(segment.start)
            return found if found and found == segment else segment

        splices = {
            tier: Splice(
                tuple(present(tier, segment) for segment in splice.removed),
                tuple(replace(s, signature=signature) if s.signature == TO_SIGN else s for s in splice.added),
            )
            for tier, splice in change.splices.items()
        }
        return replace(change, splices=splices)


def read_copy(path: Path) -> Copy:
    with closing(Project.open(path, writable=False)) as project:
        return project.copy()


def read_document(path: Path, progress: Progress = silent) -> Document:
    """Its takes read their frames from `path` when they are wanted."""
    with closing(Project.open(path, writable=False, progress=progress)) as project:
        return project.document
