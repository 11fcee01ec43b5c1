"""Reading and writing the small things that tools keep in a project."""

import json
from typing import Any

from buyofu_studio.project.document import Change, Document, Item, Swap, next_id

BY_HAND = ("given", "marked")  # where an item has one of these, it says whether a person set it


def stored(document: Document, kind: str, take: int | None = None) -> Any:  # noqa: ANN401
    """The JSON value of the project's, or one take's, item of this kind; None if there is none."""
    item = document.item(kind, take)
    return item and json.loads(item.data)


def store(document: Document, label: str, kind: str, value: object, take: int | None = None) -> Change:
    """Set that item; None removes it."""
    old = document.item(kind, take)
    new = Item(old.id if old else next_id(document.items), kind, take, json.dumps(value))
    return Change(label, items=Swap((old,) if old else (), () if value is None else (new,)))


def is_found(item: Item) -> bool:
    """A run found it, so it gives way to what a person set."""
    value = json.loads(item.data)
    return isinstance(value, dict) and any(value.get(flag) is False for flag in BY_HAND)
