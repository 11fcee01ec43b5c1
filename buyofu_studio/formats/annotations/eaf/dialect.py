"""How EAF holds what it has no element for, in ways that ELAN keeps when it saves the file."""

from enum import StrEnum

from buyofu_studio.formats.annotations import nearest_frame

VOCABULARY = "Buyo-fu"
PART_TYPE = "buyofu:part:"  # begins the linguistic type of a tier; the part of the body follows
ESCAPES_PROPERTY = "buyofu:escapes"  # present where text went through `markup.escaped`
COLOUR_PROPERTY = "buyofu:colour:"  # the id of a vocabulary entry follows


class Detail(StrEnum):
    """The linguistic types of the dependent tiers that say more about each annotation."""

    STATUS = "buyofu:status"
    CONFIDENCE = "buyofu:confidence"
    NOTE = "buyofu:note"
    REJECTED_CODE = "buyofu:rejected code"
    FRAMES = "buyofu:frames"  # only at rates where milliseconds cannot tell frames apart


def milliseconds(frame: int, fps: float) -> int:
    return round(1000 * frame / fps)


def frame_at(time: float, fps: float) -> int:
    return nearest_frame(time / 1000, fps)
