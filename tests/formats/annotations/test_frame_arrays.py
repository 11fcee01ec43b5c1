import numpy as np
import pytest

from buyofu_studio.formats.annotations import Annotation, Annotations, AnnotationTier, CodeEntry, frame_arrays
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.notation import Signature, Status, TierKind
from buyofu_studio.progress import silent
from tests.formats.text.files import saved

# A hip that moves one along X in each frame, with a head two above it.
BVH = """HIERARCHY
ROOT Hips { OFFSET 0 0 0 CHANNELS 3 Xposition Yposition Zposition
JOINT Head { OFFSET 0 2 0 CHANNELS 3 Zrotation Xrotation Yrotation End Site { OFFSET 0 1 0 } } }
MOTION
Frames: 7
Frame Time: 0.04
""" + "".join(f"{frame} 9 5 0 0 0\n" for frame in range(7))
STEPS = (
    Annotation(0, 2, "turn", confidence=0.5, signature=Signature("Hana", "2024-08-15T09:30:00Z")),
    Annotation(2, 3, "turn", Status.PROPOSED),
    Annotation(4, 6, "bow", Status.REJECTED, 0.25),
)
CONTENT = Annotations(
    (
        AnnotationTier("Steps", STEPS, "whole_body"),
        AnnotationTier("Song", (Annotation(5, 7, "", Status.EDITED, note="hai"),), kind=TierKind.TEXT),
    ),
    (CodeEntry("bow", reading="rei", description="bend", group="trunk"), CodeEntry("turn")),
    catalogue={"region": "Akita"},
)


@pytest.fixture
def arrays_of(tmp_path, monkeypatch):
    monkeypatch.setattr(frame_arrays, "_BLOCK", 3)

    def arrays_of(content):
        motion = read_motion(saved(tmp_path / "take.bvh", BVH))
        frame_arrays.write_frame_arrays(tmp_path / "take.npz", motion, content, silent)
        with np.load(tmp_path / "take.npz", allow_pickle=False) as arrays:
            return dict(arrays)

    return arrays_of


def test_every_array_holds_what_the_reference_says(arrays_of):
    assert {name: array.tolist() for name, array in arrays_of(CONTENT).items()} == {
        "positions": [[[frame, 9, 5], [frame, 11, 5]] for frame in range(7)],
        "fps": 25,
        "up": [0, 1, 0],
        "joint_names": ["Hips", "Head"],
        "parents": [-1, 0],
        "labels": [[1, 1, 1, -1, -1, -1, -1], [-1] * 7],
        "segments": [[0, 0, 1, -1, 2, 2, -1], [-1, -1, -1, -1, -1, 0, 0]],
        "status": [[1, 1, 0, -1, 3, 3, -1], [-1, -1, -1, -1, -1, 2, 2]],
        "status_names": ["proposed", "accepted", "edited", "rejected"],
        "confidence": [[0.5, 0.5, 1, 0, 0.25, 0.25, 0], [0, 0, 0, 0, 0, 1, 1]],
        "tier_names": ["Steps", "Song"],
        "tier_parts": ["whole_body", ""],
        "tier_kinds": ["steps", "text"],
        "code_names": ["bow", "turn"],
        "code_readings": ["rei", ""],
        "code_descriptions": ["bend", ""],
        "code_groups": ["trunk", ""],
        "segment_frames": [[0, 0, 2], [0, 2, 3], [0, 4, 6], [1, 5, 7]],
        "segment_notes": ["", "", "", "hai"],
        "segment_signatures": [["Hana", "2024-08-15T09:30:00Z"], ["", ""], ["", ""], ["", ""]],
        "catalogue": [["region", "Akita"]],
    }


def test_arrays_with_nothing_in_them_keep_their_other_axis(arrays_of):
    arrays = arrays_of(Annotations(()))
    shapes = {"labels": (0, 7), "segment_frames": (0, 3), "segment_signatures": (0, 2), "catalogue": (0, 2)}
    assert {name: arrays[name].shape for name in shapes} == shapes
