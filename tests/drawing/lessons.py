"""The demo as a teacher would have prepared it. Its descriptions and song words are model-written."""

from dataclasses import replace
from functools import cache

import numpy as np

from buyofu_studio.notation import WHOLE_BODY, Segment, Splice, Status, TierKind
from buyofu_studio.notation.cycles import Cycle
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.project.commands.codes import describe_codes
from buyofu_studio.project.commands.takes import catalogue_takes
from buyofu_studio.project.commands.tiers import add_tier
from buyofu_studio.project.document import Change
from buyofu_studio.project.items.cycles import set_cycles
from buyofu_studio.project.items.tempo import set_pulse
from tests.support import dancers, demo_document

TURN = 6  # steps
TOLD = {
    "掘って": ("hotte", "Raise the spade and dig, twice, with the right foot forward."),
    "担いで": ("katsuide", "Shoulder the load on one side and then the other, walking on."),
    "眺めて": ("nagamete", "Step back twice, shade your eyes and look up at the moon."),
    "押して": ("oshite", "Draw the hands in and push the cart, twice."),
    "開いて": ("hiraite", "Gather low, then open the arms wide."),
    "手拍子": ("tebyōshi", "Feet together, and clap: cho-chon ga chon."),
}
WORDS = ("山の向こうに", "灯がともる", "今夜は皆で", "輪になって", "ソレ", "ヨイヨイ")
CREDITS = {
    "dance": "Bon odori (demo)",
    "performer": "A synthetic dancer",
    "rights": "May be copied for teaching",
    "notes": "Shelf 12, not for pupils",
}


def blue_lead(image):
    """How far the left limbs are to the right of the right ones, in pixels."""
    warmth = image[..., 0] - image[..., 2]
    return np.nonzero(warmth < -70)[1].mean() - np.nonzero(warmth > 90)[1].mean()


def edited(document, index, **fields):
    """With other values in one segment of the first tier."""
    old = document.tiers[1].segments[index]
    return document.after(Change("", {1: Splice((old,), (replace(old, **fields),))}))


@cache
def prepared():
    """Both dancers. The woman's steps are named, and all but one of her first turn are accepted."""
    steps, fps = dancers()[0].steps, dancers()[0].motion.fps
    document = demo_document(len(steps), 0)
    for index in (0, 1, 2, 3, 5):
        document = edited(document, index, status=Status.ACCEPTED)
    document = edited(document, 1, note="Keep the elbows low.")
    for name, (reading, description) in TOLD.items():
        code = document.codes.named(name).id
        document = document.after(describe_codes(document, [code], reading=reading, description=description))
    turns = tuple((steps[first][0], steps[first + TURN - 1][1]) for first in range(0, len(steps), TURN))
    document = document.after(set_cycles(document, 1, [Cycle(turns)], marked=True))
    beats = 4 * (len(steps) - 1)
    pulse = Pulse(60 * beats * fps / (steps[-1][1] - steps[0][1]), steps[0][1] / fps)
    document = document.after(set_pulse(document, 1, pulse))
    document = document.after(catalogue_takes(document, {1: CREDITS}))
    document = document.after(add_tier(document, 1, WHOLE_BODY, "歌詞", TierKind.TEXT))
    lines = tuple(
        Segment(start, end, None, Status.ACCEPTED, note=WORDS[number % TURN])
        for number, (start, end, _) in enumerate(steps)
    )
    return document.after(Change("", {max(document.heads): Splice((), lines)}))
