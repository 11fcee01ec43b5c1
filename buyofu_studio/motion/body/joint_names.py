"""What a joint's name says about it, in the spellings of common rigs."""

import re
import unicodedata
from dataclasses import dataclass

# The first match wins, so fingers and helper bones come before the parts that they are named after.
_PARTS = {
    "toe": r"toe|ball|forefoot|つま先",
    "thumb": r"thumb|親指",
    "index": r"index|人差?し?指",
    "middle": r"middle(?!spine)|mid\d|中指",
    "ring": r"(?<!sp)(?<!st)ring|薬指",
    "pinky": r"pinky|pinkie|little|小指",
    "other": r"twist|roll|share|finger|捩|^ik|ik$",
    "elbow": r"elbow|forearm|lo(w|wer)?arm|radius|ひじ|肘|前腕",
    "wrist": r"wrist|hand|手",
    "knee": r"knee|shin|calf|lo(w|wer)?leg|tibia|ひざ|膝|下腿",
    "foot": r"ankle|foot|足首",
    "head": r"head(?!top)|頭",
    "pelvis": r"hips?$|pelvis|腰",
}
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\x00-\x7f]")
_SIDE_WORDS = {"l": "left", "left": "left", "左": "left", "r": "right", "right": "right", "右": "right"}
_GLUED_SIDE = re.compile(r"(left|right|l|r)(hand|wrist|radius|elbow|foot|ankle|tibia|knee|thumb|toes?)")


@dataclass(frozen=True)
class Meaning:
    side: str | None
    part: str | None


def meaning_of(name: str) -> Meaning:
    own_name = unicodedata.normalize("NFKC", name).rpartition(":")[2]
    words = [word.lower() for word in _WORD.findall(own_name)]
    if words and (glued := _GLUED_SIDE.fullmatch(words[0])):
        words[:1] = glued.groups()
    side = next((_SIDE_WORDS[word] for word in words if word in _SIDE_WORDS), None)
    rest = "".join(word for word in words if word not in _SIDE_WORDS)
    return Meaning(side, next((part for part, pattern in _PARTS.items() if re.search(pattern, rest)), None))
