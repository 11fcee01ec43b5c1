"""What an archive records about a take: which dance it is, who danced it, and whose it is."""

from collections.abc import Iterable, Iterator, Mapping

from buyofu_studio.i18n import tr, translatable
from buyofu_studio.notation.codes import caseless, storable

FIELDS = {
    "dance": translatable("Dance"),
    "region": translatable("Region"),
    "performer": translatable("Performer"),
    "role": translatable("Sex or role"),
    "date": translatable("Date"),
    "recorder": translatable("Recorded by"),
    "rights": translatable("Rights"),
    "notes": translatable("Notes"),
}


class Catalogue(Mapping[str, str]):
    """Immutable; the fields that are filled in. Those of `FIELDS` come first, then the archive's own."""

    def __init__(self, values: Mapping[str, str] | None = None) -> None:
        tidy = {key: storable(value).strip() for key, value in (values or {}).items()}
        self._values = {key: tidy[key] for key in (*FIELDS, *tidy) if tidy.get(key)}

    def __getitem__(self, key: str) -> str:
        return self._values[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return f"Catalogue({self._values})"

    def with_values(self, values: Mapping[str, str]) -> "Catalogue":
        """An empty value clears its field."""
        return Catalogue({**self, **values})

    def lines(self) -> list[str]:
        return [f"{field_title(key)}: {value}" for key, value in self.items()]


def field_title(key: str) -> str:
    """A field that the archive added goes by the name that it was given."""
    return tr(FIELDS[key]) if key in FIELDS else key


def fields_in(catalogues: Iterable[Mapping[str, str]]) -> list[str]:
    """The usual fields, and then those that the archive has added."""
    return list(dict.fromkeys([*FIELDS, *(key for catalogue in catalogues for key in catalogue)]))


def spelt_as(key: str, known: Iterable[str]) -> str:
    """A known field that differs only in case or width is the same field."""
    return next((field for field in known if caseless(field) == caseless(key)), key)
