from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.formats.motions.gltf.skin import skin_of
from buyofu_studio.formats.motions.gltf.writer import write_glb
from buyofu_studio.motion import BodyMap
from buyofu_studio.progress import silent
from tests.formats.motions.gltf.small_glb import unpacked
from tests.formats.motions.small_bvh import SLIDES, TURNS, assert_close, chain
from tests.motion.stick_figure import as_markers

# In centimetres, with Z up and the floor at 20. Frame 0 is a calibration pose.
BODY = BodyMap({"pelvis": 0, "left_wrist": 2}, {}, (0, 1, 2, 3), (0, 0, 1), 160, 20)
ROWS = [
    [0] * 10,
    *np.linspace([50, 60, 70, 10, 20, 30, 40, 50, 60, 9], [51, 61, 71, 11, 21, 31, 41, 51, 61, 8], 4),
]


@pytest.fixture
def arm(read):
    return replace(read(chain([f"{SLIDES} {TURNS}", TURNS, "Xposition"], ROWS, "10 20 30")), given_body=BODY)


@pytest.fixture
def exported(tmp_path):
    def exported(motion, **clips):
        write_glb(tmp_path / "out.glb", motion, "take", clips, silent)
        return unpacked(tmp_path / "out.glb")

    return exported


def in_metres_with_y_up(places):
    x, y, z = np.moveaxis(places, -1, 0)
    return np.stack([x, z - 20, -y], axis=-1) / 100


def world_matrices(nodes, at, above=None):
    """Of the nodes below one, depth first."""
    for child in nodes[at].get("children", ()):
        local = np.eye(4)
        local[:3, :3] = Rotation.from_quat(nodes[child]["rotation"]).as_matrix()
        local[:3, 3] = nodes[child]["translation"]
        yield (world := local if above is None else above @ local)
        yield from world_matrices(nodes, child, world)


def joints_of(scene):
    return np.array(list(world_matrices(scene["nodes"], scene["scenes"][0]["nodes"][0])))


@pytest.mark.parametrize("kind", [lambda motion: motion, as_markers], ids=["skeleton", "markers"])
def test_the_rest_pose_is_the_first_danced_frame_and_the_skin_is_bound_in_it(arm, exported, kind):
    scene, arrays = exported(replace(kind(arm), given_body=BODY))
    (skin,), joints = scene["skins"], joints_of(scene)
    assert [scene["nodes"][joint]["name"] for joint in skin["joints"]] == ["j0", "j1", "j2"]
    assert_close(joints[:, :3, 3], in_metres_with_y_up(arm.positions()[1]))
    assert_close(
        joints @ arrays[skin["inverseBindMatrices"]].reshape(3, 4, 4).swapaxes(1, 2), [np.eye(4)] * 3
    )


def test_a_clip_plays_its_own_frames_from_time_zero(arm, exported):
    scene, arrays = exported(arm, whole=slice(0, 5), bow=slice(2, 5))
    assert [animation["name"] for animation in scene["animations"]] == ["whole", "bow"]
    bow = scene["animations"][1]
    assert len(bow["channels"]) == 5  # a fixed bone needs no keys for its translation
    for channel in bow["channels"]:
        sampler, target = bow["samplers"][channel["sampler"]], channel["target"]
        assert_close(arrays[sampler["input"]][:, 0], [0, 0.04, 0.08])
        assert_close(scene["accessors"][sampler["input"]]["max"], [0.08])
        scene["nodes"][target["node"]][target["path"]] = arrays[sampler["output"]][-1].tolist()
    assert_close(joints_of(scene)[:, :3, 3], in_metres_with_y_up(arm.positions()[4]))


@pytest.mark.parametrize(
    ("height", "metres"),
    [(1.1, 1.1), (2.2, 2.2), (1.09, 1.7), (2.21, 1.7), (160, 1.6), (1500, 1.5), (70, 1.778)],
)
def test_the_unit_is_the_usual_one_that_gives_a_human_height(arm, exported, height, metres):
    scene, _ = exported(replace(arm, given_body=replace(BODY, height=height)))
    assert scene["nodes"][1]["translation"] == pytest.approx(np.multiply([10, 20, 30], metres / height))


@pytest.mark.parametrize(("height", "metres"), [(20, 0.2), (30, 0.187)])
def test_a_lone_hand_is_given_the_size_of_a_hand(read, exported, height, metres):
    hand = read("index1\n10\n", "glove.csv")
    scene, _ = exported(replace(hand, given_body=replace(hand.body, height=height)))
    assert scene["nodes"][1]["translation"] == pytest.approx(hand.skeleton.offsets[1] * metres / height)


def test_the_mesh_has_a_part_for_each_colour_and_each_vertex_follows_one_joint(arm, exported):
    (scene, arrays), skin = exported(arm), skin_of(arm)
    parts = scene["meshes"][0]["primitives"]
    assert [material["name"] for material in scene["materials"]] == ["Figure 1", "Figure 2"]
    for part, solids in zip(parts, ([2], [0, 1, 3]), strict=True):
        corners = arrays[part["indices"]][:, 0]
        found = {name: arrays[number][corners] for name, number in part["attributes"].items()}
        assert_close(found["POSITION"], 1.6 * np.vstack(skin.places[solids][:, skin.triangles]))
        assert_close(found["NORMAL"], np.vstack(skin.normals[solids][:, skin.triangles]))
        assert_close(found["JOINTS_0"][:, 0], skin.joints[solids][:, skin.triangles].ravel())
        assert not found["JOINTS_0"][:, 1:].any() and (found["WEIGHTS_0"] == [1, 0, 0, 0]).all()


def test_vertices_and_indices_are_marked_as_such_and_only_positions_are_bounded(arm, exported):
    scene, _ = exported(arm)
    part = scene["meshes"][0]["primitives"][0]
    accessors = [scene["accessors"][part["attributes"][name]] for name in ("POSITION", "NORMAL")]
    accessors.append(scene["accessors"][part["indices"]])
    assert ["min" in each for each in accessors] == [True, False, False]
    assert [scene["bufferViews"][each["bufferView"]]["target"] for each in accessors] == [34962, 34962, 34963]


def test_the_surface_is_opaque_and_matt_in_linear_colour(arm, exported):
    surface = exported(arm)[0]["materials"][0]["pbrMetallicRoughness"]
    *linear, alpha = surface["baseColorFactor"]
    assert_close(np.power(linear, 1 / 2.2), skin_of(arm).colours[2])
    assert (alpha, surface["metallicFactor"]) == (1, 0) and 0.5 < surface["roughnessFactor"] <= 1
