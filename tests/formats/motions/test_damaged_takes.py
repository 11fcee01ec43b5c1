import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.motion.figure.mannequin import figure_for
from tests.formats.motions.small_takes import AMC, ASF, CSV, HTR, TRC, c3d_bytes

SENSORS = "t,a.x,a.y,a.z,a.rx,a.ry,a.rz\n0,1,2,3,10,20,30\n0.1,1,2,4,10,20,40\n0.2,1,2,5,10,20,50\n"
FILES = {
    "take.htr": HTR,
    "take.amc": AMC,
    "hana.asf": ASF,
    "take.trc": TRC,
    "take.csv": CSV,
    "turns.csv": SENSORS,
}
CONTENTS = {name: text.encode() for name, text in FILES.items()} | {"take.c3d": c3d_bytes()}
JUNK = [
    b"",
    b"\n",
    b"\t",
    b" ",
    b",",
    b'"',
    b"\0",
    b"\xff",
    b"\x7f\xff",
    b"-",
    b"nan",
    b"inf",
    b"1e300",
    b"9" * 11,
]


def damaged(content, random):
    for _ in range(random.integers(1, 5)):
        at, junk = random.integers(len(content.rstrip(b"\0")) + 1), JUNK[random.integers(len(JUNK))]
        lines = content.splitlines(keepends=True) or [b""]
        line = random.integers(len(lines))
        content = [
            content[:at] + junk + content[at + len(junk) :],
            content[:at] + random.bytes(1) + content[at + 1 :],
            content[:at] + junk + content[at + random.integers(8) :],
            b"".join(lines[:line] + lines[line + 1 :]),
            b"".join(lines[: line + 1] + lines[line:]),
            content[:at],
        ][random.choice(6, p=[0.3, 0.3, 0.2, 0.08, 0.08, 0.04])]
    return content


@pytest.mark.parametrize("name", CONTENTS)
@settings(max_examples=100, derandomize=True, deadline=None)
@given(seed=st.integers(0, 2**32))
def test_damage_gives_a_usable_take_or_our_own_error(tmp_path_factory, name, seed):
    folder = tmp_path_factory.getbasetemp() / f"damaged_{name}"
    folder.mkdir(exist_ok=True)
    for partner in ("take.amc", "hana.asf"):
        (folder / partner).write_bytes(CONTENTS[partner])
    (folder / name).write_bytes(damaged(CONTENTS[name], np.random.default_rng(seed)))
    try:
        motion = read_motion(folder / name.replace("hana.asf", "take.amc"))
    except FileError as error:
        assert error.path.parent == folder and error.cause
        return
    solids = figure_for(motion).solids(*(part[0] for part in motion.pose(slice(1))))
    assert np.isfinite(motion.points()).all() and np.isfinite(solids["start"]).all()
    assert motion.fps > 0 and motion.body.height > 0
