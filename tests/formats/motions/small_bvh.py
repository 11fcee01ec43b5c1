"""A three-joint BVH whose positions can be worked out by hand."""

import numpy as np

SLIDES, TURNS = "Xposition Yposition Zposition", "Zrotation Xrotation Yrotation"
NAMES = ("Hips", "Chest", "Head")
HIERARCHY = """\
HIERARCHY
ROOT Hips
{
  OFFSET 0.0 0.0 0.0
  CHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation
  JOINT Chest
  {
    OFFSET 0.0 2.5 0.0
    CHANNELS 3 Zrotation Xrotation Yrotation
    JOINT Head
    {
      OFFSET 0.0 1.0 0.0
      CHANNELS 3 Zrotation Xrotation Yrotation
      End Site
      {
        OFFSET 0.0 0.5 0.0
      }
    }
  }
}
"""
HEADER = HIERARCHY + "MOTION\nFrames: 3\nFrame Time: 0.04\n"
FIRST_ROW_LINE = 24
ROWS = [
    "0.0 10.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0\n",
    "1.0 10.0 -7.5 90.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0\n",
    "2.0 10.0 -15.0 0.0 0.0 0.0 0.0 90.0 0.0 0.0 0.0 0.0\n",
]
TEXT = HEADER + "".join(ROWS)
POSITIONS = np.array(
    [
        [[0, 10, 0], [0, 12.5, 0], [0, 13.5, 0]],
        [[1, 10, -7.5], [-1.5, 10, -7.5], [-2.5, 10, -7.5]],
        [[2, 10, -15], [2, 12.5, -15], [2, 12.5, -14]],
    ]
)


def renamed(names):
    text = TEXT
    for old, new in zip(NAMES, names, strict=True):
        text = text.replace(old, new)
    return text


def chain(channels, rows, offset="0 1 0"):
    """A chain of joints, each with the channels that one string of `channels` lists."""
    joints = "".join(
        f"{'JOINT' if n else 'ROOT'} j{n}\n{{\nOFFSET {offset}\nCHANNELS {len(listed.split())} {listed}\n"
        for n, listed in enumerate(channels)
    )
    ending = f"End Site\n{{\nOFFSET {offset}\n" + "}\n" * (len(channels) + 1)
    table = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    return f"HIERARCHY\n{joints}{ending}MOTION\nFrames: {len(rows)}\nFrame Time: 0.04\n{table}"


def assert_close(found, wanted, within=1e-4):
    np.testing.assert_allclose(found, wanted, atol=within, rtol=0)
