"""A hand's movement as a table of channels, and what a channel's name says about it."""

import re
import unicodedata
from dataclasses import dataclass, replace

import numpy as np

from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.numerics.arrays import Floats

TWIST, SPREAD, FLEXION = range(3)  # a joint's angles, named ".x", ".y" and ".z"
ANGLE_NAMES = tuple(f"{finger}{joint}.{axis}" for finger in FINGERS for joint in "123" for axis in "xyz")

_FINGER_WORDS = {
    "thumb": r"\bthumb|親指|おやゆび|母指|拇指",
    "index": r"\b(index|fore ?finger|pointer)|人(差|さ)?し?指|ひとさし|示指|食指",
    "middle": r"\b(middle|mid\b)|中指|なかゆび",
    "ring": r"\bring|薬指|くすりゆび|環指",
    "pinky": r"\b(pinky|pinkie|little|small ?finger)|小指|こゆび",
}
_JOINT_WORDS = (r"\b(mcp|mpj?|proximal)\b", r"\b(pip|pij|intermediate|medial)\b", r"\b(dip|dij|distal)\b")
_THUMB_JOINT_WORDS = (r"\b(cmc?|tmj?|metacarpal)\b", r"\b(mcp|mpj?|proximal)\b", r"\b(ip|ij|dip|distal)\b")
_ANGLE_WORDS = {TWIST: r"\b(x\b|twist|roll)|ひねり", SPREAD: r"\b(y\b|spread|splay|abd|add)|外転|開き"}
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\x00-\x7f]+")


@dataclass(frozen=True, eq=False)
class Channels:
    """Joint angles in degrees or a glove's raw sensors. Time is the first axis."""

    names: tuple[str, ...]
    fingers: tuple[str | None, ...]  # each channel's finger, one of `FINGERS`
    values: Floats  # (frames, channels)
    fps: float
    are_angles: bool

    def __len__(self) -> int:
        return len(self.values)

    def cut(self, start: int, end: int) -> "Channels":
        return replace(self, values=self.values[start:end])

    def at(self, frames: Floats, fps: float) -> "Channels":
        """The channels sampled at fractional `frames`, to be played at `fps`."""
        frames = np.clip(frames, 0, len(self) - 1)
        before = frames.astype(int)
        earlier, later = self.values[before], self.values[np.minimum(before + 1, len(self) - 1)]
        share = (frames - before).astype(self.values.dtype)[:, None]
        return replace(self, values=earlier + share * (later - earlier), fps=fps)


def finger_of(name: str) -> str | None:
    """The finger in "index2", "index2.z", "Little 1", "R_ThumbMCP" or "薬指２". The first named counts."""
    words = _words(name)
    places = {
        finger: found.start() for finger, word in _FINGER_WORDS.items() if (found := re.search(word, words))
    }
    return min(places, key=lambda finger: places[finger], default=None)


def joint_of(name: str) -> int | None:
    """Which of its finger's joints a channel names: 0 is nearest the wrist and 2 nearest the tip."""
    words, finger = _words(name), finger_of(name)
    if finger is None:
        return None
    anatomical = _THUMB_JOINT_WORDS if finger == "thumb" else _JOINT_WORDS
    for joint, word in enumerate(anatomical):
        if re.search(word, words):
            return joint
    number = re.search(rf"(?:{_FINGER_WORDS[finger]})\D*0?(?P<joint>[123])\b", words)
    return int(number["joint"]) - 1 if number else None


def angle_of(name: str) -> int:
    """`TWIST`, `SPREAD` or, unless the name says otherwise, `FLEXION`."""
    return next((angle for angle, word in _ANGLE_WORDS.items() if re.search(word, _words(name))), FLEXION)


def _words(name: str) -> str:
    words = " ".join(_WORD.findall(unicodedata.normalize("NFKC", name))).lower()
    return re.sub(r"\b(?:left|right|l|r)?(?:hand)?(?=thumb|index|middle|ring|pinky|little)", "", words)
