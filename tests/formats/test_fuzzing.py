"""Damaged copies of our small files end in a result or a plain message. BUYOFU_FUZZ sets how many of each."""

import os
import random
import re

import numpy as np
import pytest

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.annotations.label_columns import LabelColumns
from buyofu_studio.formats.file_kinds import file_kind
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.motion.markers.limbs import ROLES
from buyofu_studio.motion.summary import summary_lines
from buyofu_studio.project.exchange.annotation_import import read_annotations
from tests.formats.annotations.small_labels import FORMS, TWO_LANGUAGES, UNCLEAR
from tests.formats.motions.small_exports import MVNX, TABLES, gltf
from tests.formats.motions.small_takes import TRC
from tests.motion.stick_figure import dancer

COPIES = int(os.environ.get("BUYOFU_FUZZ", "15"))
ODD = [
    "",
    "0",
    "-1",
    "1e308",
    "1e-300",
    "nan",
    "inf",
    "9" * 25,
    "99999",
    '"',
    "\0",
    "\n",
    "\t",
    ",",
    "X",
    "[]",
    "null",
    "0:0",
    "²",
]
BODY = "\n".join(
    ",".join(map(str, row))
    for row in [
        ["frame", *(f"{role}.{axis}" for role in ROLES for axis in "xyz")],
        *(
            [n, *pose[[dancer().body.roles[role] for role in ROLES]].round(2).ravel()]
            for n, pose in enumerate(dancer().points()[:6])
        ),
    ]
)
MOTIONS = {f"{name}.csv": text for name, text in TABLES.items()}
MOTIONS |= {
    "a.trc": TRC,
    "a.gltf": gltf(),
    "a.mvnx": MVNX,
    "body.csv": BODY,
    "glove.csv": "frame,thumb1,index1\n1,9,20\n2,8,30\n4,7,9\n",
}
LABELS = {f"{name}.txt": text for name, text in FORMS.items()} | {
    "unclear.csv": UNCLEAR,
    "a.eaf": TWO_LANGUAGES,
}


def damaged(text, seed):
    """A few words or marks are replaced, dropped, repeated or swapped, or the end is cut off."""
    chance, pieces = random.Random(seed), re.findall(r"[\w.]+|.", text, re.DOTALL)
    for _ in range(chance.randint(1, 3)):
        at, other = (chance.randrange(max(len(pieces), 1)) for _ in range(2))
        choices = [[chance.choice(ODD)]] * 4 + [[], pieces[other : other + 1], pieces[at : at + 9] * 2]
        pieces[at : at + 1] = chance.choice(choices)
    return "".join(pieces[: chance.randrange(len(pieces) + 1)] if chance.random() < 0.1 else pieces)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", [*MOTIONS, *LABELS])
def test_a_damaged_file_gives_a_result_or_a_message(tmp_path, name):
    path, take = tmp_path / name, dancer()
    for seed in range(COPIES):
        path.write_text(damaged((MOTIONS | LABELS)[name], seed), "utf-8")
        file_kind(path)
        try:
            if name in MOTIONS:
                motion = read_motion(path)
                assert np.isfinite(motion.points()).all() and summary_lines(motion), seed
            else:
                said = (
                    LabelColumns(start="4", duration="5", labels=("2", "3"))
                    if seed % 3 == 2
                    else LabelColumns(asks=seed % 3 == 1)
                )
                tiers = read_annotations(path, take, columns=said).tiers
                assert all(
                    0 <= each.start < each.end <= len(take) for tier in tiers for each in tier.annotations
                )
        except BuyofuError as error:
            assert name in str(error), seed
