"""How EAF holds what it has no element for, in ways that ELAN keeps when it saves the file."""

from enum import StrEnum

from buyofu_studio.formats.annotations import nearest_frame

VOCABULARY = "Buyo-fu"
PART_TYPE = "buyofu:part:"  # begins the linguistic type of a tier; the part of the body follows
TEXT_TYPE = "buyofu:text:"  # likewise, for a tier of free text, which has no vocabulary
ESCAPES_PROPERTY = "buyofu:escapes"  # present where text went through `markup.escaped`
CATALOGUE_PROPERTY = "buyofu:catalogue:"  # the name of a field follows
CODE_FIELDS = ("colour", "reading", "description", "group", "automatic")  # see `code_property`


class Detail(StrEnum):
    """The linguistic types of the dependent tiers that say more about each annotation."""

    STATUS = "buyofu:status"
    CONFIDENCE = "buyofu:confidence"
    NOTE = "buyofu:note"
    REJECTED_CODE = "buyofu:rejected code"
    DECIDED = "buyofu:decided"  # when (or "?"), a space, and by whom
    FRAMES = "buyofu:frames"  # only at rates where milliseconds cannot tell frames apart


def code_property(field: str, entry_id: str | None) -> str:
    return f"buyofu:{field}:{entry_id}"


def milliseconds(frame: int, fps: float) -> int:
    return round(1000 * frame / fps)


def frame_at(time: float, fps: float) -> int:
    return nearest_frame(time / 1000, fps)
