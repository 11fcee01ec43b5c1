"""The ways to search a library."""

from dataclasses import dataclass

from buyofu_studio.i18n import translatable as _

KEY_VERSION = 4  # stored keys of another version are computed again


@dataclass(frozen=True)
class SearchMethod:
    title: str
    summary: str
    threshold: float  # the score from which a clip counts as a match, until the user says otherwise
    knows_parts: bool  # it can search by a part of the body


SEARCH_METHODS = {
    "auto": SearchMethod(
        _("Automatic"),
        _("Compares postures, speeds and travel, whoever dances and however it was recorded."),
        threshold=0.6,
        knows_parts=True,
    ),
    "som": SearchMethod(
        _("Self-organising map"),
        _("Compares the main direction in which the joints turn (Li et al., 2010). Whole body only."),
        threshold=0.6,
        knows_parts=False,
    ),
}
