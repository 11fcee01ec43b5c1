import gzip

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.motion_files import (
    read_motion,
    write_motion,
)
from buyofu_studio.formats.motions.table_kinds import TableKind, table_kind
from buyofu_studio.formats.text import streams
from buyofu_studio.motion.features import key_points, posture, speeds
from buyofu_studio.motion.track import track_of
from tests.formats.motions.small_takes import CSV, PLACES, TRC, c3d_bytes
from tests.motion.stick_figure import dancer

FORMS = {
    "plain.trc": TRC,
    "excel.trc": TRC.replace("\t", ";").replace(".", ",").replace("\n", "\r\n").encode("cp932"),
    "units.trc": TRC.replace("Z2\n", "Z2\n-\ts\tmm\tmm\tmm\n"),
    "spaces.trc": TRC.replace("\t", " "),
    "plain.csv": CSV,
    "excel.csv": ("踊り\n\n" + CSV.replace(",", ";").replace("1.5", "１,５")).encode("utf-16"),
    "plain.c3d": c3d_bytes(),
    "packed.c3d.gz": gzip.compress(c3d_bytes()),
    "trc.txt": TRC,
    "c3d.bvh": c3d_bytes(),
}


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_same_take_and_reports_its_gap(read, name):
    motion = read(FORMS[name], name)
    assert (motion.skeleton.names, motion.fps, motion.rotations) == (("頭", "右手首"), 50, None)
    assert motion.positions() == pytest.approx(PLACES)
    assert "0.02 s of 頭, from frame 1" in motion.warnings[-1]


def test_a_skipped_trc_frame_is_a_gap(read):
    assert read(TRC.replace("3\t0.04", "4\t0.06"), "take.trc").positions()[:, 1, 0].tolist() == [4, 5, 5.5, 6]


def test_a_c3d_of_300_markers_that_is_cut_short(read):
    names = [f"M{n}" for n in range(300)]
    content = c3d_bytes(np.ones((4, 300, 3)), names[:255], (), LABELS2=names[255:], DESCRIPTIONS=[""])
    motion = read(content[:-1000], "take.c3d")
    assert list(motion.skeleton.names) == names and "after 3 of its 4 frames" in motion.warnings[0]


def test_written_positions_read_back_in_pieces(tmp_path, monkeypatch):
    motion, path = dancer(), tmp_path / "out.csv"
    write_motion(motion, path)
    monkeypatch.setattr(streams, "_PIECE", 6000)
    again = read_motion(path).captured
    assert (again.skeleton.names, again.fps, again.warnings) == (motion.skeleton.names, motion.fps, ())
    assert again.positions() == pytest.approx(motion.positions(), abs=1e-6)
    assert table_kind(path) is TableKind.POINTS
    path.write_bytes(path.read_bytes().replace(b"1.900000", b"late"))
    with pytest.raises(FileError, match='line 21: time is "late"'):
        read_motion(path)


def test_fifteen_sensors_become_a_skeleton_that_keeps_their_places_and_turns(read, tmp_path):
    motion, limbs = dancer(), ("Hand", "ForeArm", "Arm", "Foot", "Leg", "UpLeg")
    names = [side + limb for side in ("Left", "Right") for limb in limbs] + ["Head", "Chest", "Hips"]
    places = motion.positions()[:, [motion.skeleton.names.index(name) for name in names]]
    angles = np.random.default_rng(0).uniform(-80, 80, places.shape)
    header = ",".join(f"{name}.{value}" for name in names for value in ("x", "y", "z", "rx", "ry", "rz"))
    rows = [",".join(map(str, row.ravel())) for row in np.concatenate([places, angles], axis=2)]
    take = read("\n".join([header, *rows]), "sensors.csv", fps=30)
    assert take.body.is_human and take.skeleton.parents.count(-1) == 1
    write_motion(take, tmp_path / "out.bvh")
    for result in (take, read_motion(tmp_path / "out.bvh")):
        order = [result.skeleton.names.index(name) for name in names]
        found, axes = result.pose(slice(None))
        assert found[:, order] == pytest.approx(places, abs=1e-4)
        assert axes[3, order] == pytest.approx(
            Rotation.from_euler("xyz", angles[3], degrees=True).as_matrix(), abs=1e-4
        )


def test_one_real_take_in_six_encodings(data):
    kinds = [f"{maker}_{words}" for maker in ("pc", "dec", "sgi") for words in ("real", "int")]
    first, *others = (read_motion(data / f"formats/c3d/c3dorg_{kind}.c3d") for kind in kinds)
    for other in others:
        assert (other.skeleton.names, other.fps) == (first.skeleton.names, first.fps)
        assert np.abs(other.positions() - first.positions()).max() < 1e-3 * first.body.height


def test_a_real_take_moves_alike_as_markers_and_as_a_skeleton(data):
    takes = [read_motion(next(data.glob(f"formats/*/HDM_dg_06-03_03_120.{kind}"))) for kind in ("c3d", "amc")]
    from_the_hips = [speeds(posture(track_of(take, take.fps)), take.fps).mean(axis=1) for take in takes]
    of_each_joint = [speeds(take.points()[:, key_points(take.body)], take.fps).ravel() for take in takes]
    assert min(np.corrcoef(from_the_hips)[0, 1], np.corrcoef(of_each_joint)[0, 1]) >= 0.9


def test_a_c3d_longer_than_its_header_can_count(read):
    content = bytearray(c3d_bytes(hidden=()))
    count_at = content.index(b"ACTUAL_END_FIELD") + len("ACTUAL_END_FIELD") + 5
    content[count_at : count_at + 4] = (70_000).to_bytes(4, "little")
    frames = np.ones((70_000, 2, 4), "<f4").tobytes()
    assert len(read(bytes(content[:-512]) + frames, "take.c3d")) == 70_000
