import gzip

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations.annotation_files import read_annotation_file
from buyofu_studio.formats.file_kinds import FileKind, file_kind
from buyofu_studio.formats.motions.motion_files import read_captured, read_motion
from buyofu_studio.motion.corrections import dancers_in
from buyofu_studio.motion.markers.limbs import ROLES
from tests.formats.annotations.small_labels import FORMS, UNCLEAR
from tests.formats.motions.small_exports import AXES, TABLES, table
from tests.formats.motions.small_takes import PLACES, TRC
from tests.support import short_motion


@pytest.mark.parametrize("form", TABLES)
def test_every_exporter_gives_the_same_points_at_the_same_rate(read, form):
    motion = read(TABLES[form], "take.txt" if "qualisys" in form else "take.csv")
    assert (motion.skeleton.names, motion.fps) == (("頭", "右手首"), pytest.approx(50))
    assert motion.positions() == pytest.approx(PLACES)


@pytest.mark.parametrize(
    ("heading", "leads", "frames"),
    [
        ("frame", ("1,", "2,", "500,"), 500),
        ("time", ("0,", "0.02,", "0.04,"), 3),
        ("frame", ("0,", "3,", "6,"), 3),
    ],
)
def test_skipped_frame_numbers_stay_gaps(read, heading, leads, frames):
    motion = read(table(f"{heading},{AXES}", *leads), "take.csv")
    assert len(motion) == frames and motion.positions()[-1] == pytest.approx(PLACES[-1])


def test_a_long_absence_keeps_the_dance_in_time(read):
    rows = "".join(f"{frame / 30:.4f},{frame},1,1\n" for frame in (*range(10), *range(900, 910)))
    assert read("time,a.x,a.y,a.z\n" + rows, "take.csv").positions()[905, 0, 0] == pytest.approx(905, abs=0.5)


def limbs(frames=40):
    motion = short_motion(frames)
    return motion.points()[:, [motion.body.roles[role] for role in ROLES]] / motion.body.height


def test_a_row_for_each_person_makes_dancers_to_choose_from(read):
    places, header = limbs(), ",".join(f"{role}_{axis}" for role in ROLES for axis in "xyz")
    rows = [
        f"{frame},{person}," + ",".join(map(str, (places[frame] + [person, 0, 0]).ravel()))
        for frame in range(40)
        for person in (3, 5, 9)[: 2 + (frame == 7)]
    ]
    text = "\n".join([f"frame,person_id,{header}", *rows])
    both = read(text, "take.csv")
    assert dancers_in(both) == ["3", "5"] and "seen only briefly" in both.warnings[0]
    assert read(text, "take.csv", dancer=1).captured.positions() == pytest.approx(
        places + np.array([5, 0, 0]), abs=1e-5
    )


def numbered(places, axes):
    """In COCO's order of 17 and in a wide picture's coordinates, with the depth exaggerated."""
    order = [
        f"{side}_{joint}"
        for joint in ("shoulder", "elbow", "wrist", "hip", "knee", "foot")
        for side in ("left", "right")
    ]
    body = places[:, [ROLES.index(role) for role in order]]
    face = body[:, :2].mean(axis=1, keepdims=True) + np.array(
        [[n / 100, 0.12, 0.04] for n in (0, 1, -1, 2, -2)]
    )
    points = np.hstack([face, body]) - body[:, 6:8].mean(axis=1, keepdims=True)
    points = (points * [0.45, -0.8, -1.3] + [0.5, 0.5, 0])[..., : len(axes)]
    header = ",".join(f"{axis}{number}" for number in range(17) for axis in axes)
    return "\n".join([header, *(",".join(f"{value:.5f}" for value in row.ravel()) for row in points)])


def test_numbered_landmarks_in_a_picture_become_a_dancer_of_true_proportions(read):
    motion = read(numbered(limbs(400), "xyz"), "take.csv")
    assert motion.captured.body.roles["left_knee"] == 13 and motion.body.up == (0, -1, 0)
    assert motion.fit.matrix[0, 0] == pytest.approx(16 / 9) and motion.fit.matrix[2, 2] < 0.9


def test_a_table_with_no_depth_opens_flat(read):
    motion = read(numbered(limbs(), "xy"), "take.csv")
    assert motion.body.is_human and "no depth" in motion.warnings[0]
    assert np.abs(motion.points()[:, [motion.body.roles[role] for role in ROLES], 2]).max() < 0.01


def test_of_motives_kinds_the_markers_are_the_dancer(read):
    names = [(kind, f"Hana:{role}") for kind in ("Bone", "Marker") for role in ROLES] + [
        ("Rigid Body", "Fan")
    ]
    rows = [
        ["", "Type", *(kind for kind, _ in names for _ in "XYZ")],
        ["", "Name", *(name for _, name in names for _ in "XYZ")],
        ["Frame", "Time (Seconds)", *"XYZ" * len(names)],
        *([n, n / 10, *(2 * pose).ravel(), *pose.ravel(), 1, 2, 3] for n, pose in enumerate(limbs(3))),
    ]
    motion = read("\n".join(",".join(map(str, row)) for row in rows), "take.csv")
    assert motion.captured.positions() == pytest.approx(limbs(3), abs=1e-5)


@pytest.mark.parametrize(
    ("name", "head", "row", "limit"),
    [
        ("a.csv.gz", f"time,{AXES}\n", "0.1," + "1.2345678901234," * 5 + "1\n", "10,000,000"),
        ("a.trc.gz", TRC, "4\t0.06\t1\t2\t3\t4\t5\t6\n", "10,000,000"),
        ("glove.csv.gz", "time,thumb1,index1\n", "0.1,10,20\n", "1,000,000"),
        ("labels.csv.gz", "start_s,end_s,label\n", "1,2,bow\n", "500,000"),
    ],
    ids=["csv", "trc", "glove", "labels"],
)
def test_a_small_gzip_of_4_gb_is_refused_before_it_is_parsed(tmp_path, name, head, row, limit):
    path = tmp_path / name
    path.write_bytes(gzip.compress(head.encode()) + gzip.compress(row.encode() * (2**22 // len(row))) * 1030)
    shares = []
    with pytest.raises(FileError, match=f"limit of {limit}"):
        read_annotation_file(path, 10, 80) if "labels" in name else read_motion(path, progress=shares.append)
    assert max(shares, default=0) < 0.01


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("song.MP3", "", FileKind.MEDIA),
        (
            "a.csv",
            "take,tier,start_frame,end_frame,start_s,end_s,code,confidence\na,b,0,9,0,1,A,1\n",
            FileKind.LABELS,
        ),
        ("a.csv", UNCLEAR, FileKind.LABELS),
        ("a.txt", "1.0\t2.0\tbow\n", FileKind.LABELS),
        *(("a.txt", text, FileKind.LABELS) for text in FORMS.values()),
        *(("a.csv", text, FileKind.MOTION) for text in TABLES.values()),
        (
            "a.csv",
            "left_index_x,left_index_y,left_thumb_x,left_thumb_y,nose_x,nose_y,neck_x,neck_y,a_x,a_y,b_x,b_y\n"
            + "1," * 11
            + "1\n",
            FileKind.MOTION,
        ),
        ("a.txt", TRC, FileKind.MOTION),
        ("a.csv", "time,thumb1,index1,label\n0,1,2,rock\n", FileKind.GLOVE),
        ("a.csv", "time,ch1,ch2,ch3\n0,1,2,3\n", FileKind.GLOVE),
    ],
    ids=lambda value: str(value)[:12] if not isinstance(value, str) or value.isascii() else "ja",
)
def test_what_a_dropped_file_is(tmp_path, name, content, kind):
    (tmp_path / name).write_text(content, "utf-8")
    assert file_kind(tmp_path / name) is kind


@settings(derandomize=True, max_examples=30, deadline=None, database=None)
@given(
    st.lists(st.integers(1, 4), min_size=3, max_size=12),
    st.sampled_from([",", ";", "\t"]),
    st.sampled_from(["frame", "time", "time (ms)"]),
    st.booleans(),
)
def test_any_table_keeps_each_row_at_its_frame(tmp_path_factory, steps, delimiter, clock, is_long):
    frames = np.cumsum([0, *[1] * (len(steps) + 1), *steps])
    scale = {"frame": 1, "time": 0.04, "time (ms)": 40}[clock]
    rows = [[clock, "joint", "x", "y", "z"] if is_long else [clock, *AXES.split(",")]]
    for frame in frames:
        points = [[frame, 1, 2], [3, frame, 4]]
        moment = f"{frame * scale:g}"
        rows += (
            [[moment, n, *p] for n, p in enumerate(points)] if is_long else [[moment, *points[0], *points[1]]]
        )
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text("\n".join(delimiter.join(map(str, row)) for row in rows), "utf-8")
    assert read_captured(path).positions()[:, 1, 1] == pytest.approx(range(frames[-1] + 1), abs=1e-3)
