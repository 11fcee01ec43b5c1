"""Finding or making this project's code for one from elsewhere.

Only names that a person gave can match. The letters that the studio gives mean nothing outside their
project, so such a code is recognised only by its uid, and changes its letter if that is taken.
"""

from dataclasses import replace

from buyofu_studio.notation import Code, Codebook
from buyofu_studio.notation.codes import automatic_names, folded
from buyofu_studio.project.document import Document

_TEXTS = ("note", "reading", "description", "group")


class Adoption:
    """A document's codebook, growing. A foreign code's id is ignored, and its colour may be empty."""

    def __init__(self, document: Document) -> None:
        self._document, self._codes = document, dict(document.codes)
        self._by_name = {folded(code.name): code.id for code in document.codes.values()}
        self._by_uid = {code.uid: code.id for code in document.codes.values()}
        self._fresh = document.codes.fresh_codes()

    def adopt(self, foreign: Code, *, overrule: bool = False) -> int:
        """A code that a person has cared for only has its gaps filled, unless the other may `overrule`."""
        namesake = self._codes.get(self._by_name.get(folded(foreign.name), 0))
        own = self._codes.get(self._by_uid.get(foreign.uid, 0))
        if foreign.is_named and namesake and namesake.is_named:
            own = namesake
        if own is None:
            return self._add(foreign, namesake)
        first, second = (foreign, own) if overrule or not own.curated else (own, foreign)
        texts = {field: getattr(first, field) or getattr(second, field) for field in ("colour", *_TEXTS)}
        filled = replace(own, **texts)
        if foreign.is_named and not own.is_named and namesake in (None, own):
            filled = replace(filled, name=foreign.name, is_named=True)
        if filled != own:
            self._put(replace(filled, curated=own.curated or foreign.curated or overrule))
        return own.id

    def document(self) -> Document:
        return replace(self._document, codes=Codebook(self._codes.values()))

    def _add(self, foreign: Code, namesake: Code | None) -> int:
        fresh = next(self._fresh)
        code = replace(foreign, id=fresh.id, colour=foreign.colour or fresh.colour)
        if namesake and foreign.is_named:
            self._put(self._relettered(namesake))
        elif namesake:
            code = replace(self._relettered(code), colour=fresh.colour)
        self._put(code)
        return code.id

    def _relettered(self, code: Code) -> Code:
        return replace(code, name=next(n for n in automatic_names(like=code.name) if n not in self._by_name))

    def _put(self, code: Code) -> None:
        if old := self._codes.get(code.id):
            self._by_name.pop(folded(old.name), None)
        self._codes[code.id] = code
        self._by_name[folded(code.name)] = self._by_uid[code.uid] = code.id
