"""What a marker's name says about it: Plug-in Gait, HDM05, Motion Analysis, pose estimators and rigs."""

import re
import unicodedata
from collections.abc import Mapping
from itertools import dropwhile

from buyofu_studio.motion.body_map import SIDES

# For each role: the names of the joint itself, then those of its neighbours or of the bone that starts there.
_SIDED = {
    "shoulder": (
        r"sho|sh(ou)?lder|(top)?shouldertop|topshoulder|ac|acr|acromi(on|um)|sjc|肩",
        r"(u|up|upper)?arm|humerus|[fb]sh|shoulder(front|back)|上腕|腕",
    ),
    "elbow": (
        r"elb|elbow(out)?|outerelbow|l(at)?elbow|elbowlat|ejc|le|lel|ひじ|肘",
        r"f(ore)?arm|lo(w|wer)?arm|radius|前腕",
    ),
    "wrist": (r"wr[abi]?|wrist(in|out|lat|med)?|[lm]wrist|[io]wr|wjc|lw|手首", r"hand|手"),
    "hip": (
        r"hip|hjc|gtr?|troc(hanter)?|股関節",
        r"asis?|[fm]wt|(ft|front)hip|waistfront|up(per)?leg|femur|thigh|大腿",
    ),
    "knee": (r"kne|knee(out|lat)?|outerknee|kjc|lk|ひざ|膝", r"(lo(w|wer)?)?leg|tibia|shin|shank|calf|下腿"),
    "foot": (r"ank|ankle(out|lat)?|ajc|la|足首", r"foot|hee|heel|足"),
    "toe": (r"toes?|bigtoe|toebase|toetip|toe0|footindex|つま先", r"ball|mt[15]|smalltoe|toe(in|out)"),
}
_CENTRAL = {
    "pelvis": (r"(mid)?hips?|hipcent(er|re)|pelvis|spinebase|sacr(um|al)?|vsacral|腰", r"root|waist"),
    "chest": (r"chest|thorax|clav|spineshoulder|胸", r"c7|neck|strn|sternum|首"),
    "head": (r"head|頭", r"tophead|headtop|ariel|nose"),
}
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\x00-\x7f]")
_MODEL_WORDS = ("mediapipe", "pose", "body", "world", "landmark", "joint", "type")  # as in "body_left_knee"
_SIDE_WORDS = {"left": ("left", "lft", "lt", "lf", "l", "左"), "right": ("right", "rgt", "rt", "r", "右")}


def named_roles(names: Mapping[int, str]) -> dict[str, dict[int, int]]:
    """For each role that is named, its candidates: 0 for the joint's own name and 1 for a stand-in."""
    found: dict[str, dict[int, int]] = {}
    for point, name in names.items():
        words = _words(name)
        readings = [("", "".join(words), _CENTRAL)]
        readings += [(f"{side}_", rest, _SIDED) for side in SIDES for rest in _without_side(words, side)]
        for prefix, rest, table in readings:
            for role, patterns in table.items():
                for rank, pattern in enumerate(patterns):
                    if re.fullmatch(pattern, rest):
                        found.setdefault(prefix + role, {})[point] = rank
    return found


def sideless_names(names: Mapping[int, str]) -> dict[str, dict[str, int]]:
    """For each side, the markers that may be on it, by what is left of their names: "kne" for "LKNE"."""
    return {
        side: {rest: point for point, name in names.items() for rest in _without_side(_words(name), side)}
        for side in SIDES
    }


def sides_by_name(names: Mapping[int, str]) -> dict[int, str]:
    """The side of each marker whose name, but for the side, another marker shares."""
    rests = sideless_names(names)
    paired = rests["left"].keys() & rests["right"].keys()
    return {point: side for side in SIDES for rest, point in rests[side].items() if rest in paired}


def without_shared_prefix(names: Mapping[int, str]) -> dict[int, str]:
    """Without the dancer's name, as in "Hana:LSHO" or, where all begin alike, "Hana_LSHO"."""
    own = {point: name.rpartition(":")[2] for point, name in names.items()}
    heads = {re.split(r"[_. ]", name)[0] for name in own.values()}
    if len(heads) > 1 or len(own) < 2:
        return own
    skipped = len(heads.pop()) + 1
    return {point: name[skipped:] for point, name in own.items()}


def _words(name: str) -> list[str]:
    words = [word.lower() for word in _WORD.findall(unicodedata.normalize("NFKC", name))]
    return list(dropwhile(_MODEL_WORDS.__contains__, words))


def _without_side(words: list[str], side: str) -> list[str]:
    """Each way to take the side out of a name: as a word of its own, or glued to the front as in "LTOE"."""
    marks, glued = _SIDE_WORDS[side], "".join(words)
    rests = ["".join(words[:at] + words[at + 1 :]) for at, word in enumerate(words) if word in marks]
    return rests + [glued.removeprefix(mark) for mark in (side, side[0]) if glued.startswith(mark)]
