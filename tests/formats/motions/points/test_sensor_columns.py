import pytest

from buyofu_studio.formats.motions.points.sensor_columns import Sensor, sensors_in


def positions(headings):
    return [(sensor.name, sensor.position) for sensor in sensors_in(headings.split())]


def test_columns_are_gathered_by_name_in_any_order_and_case():
    assert positions("time Hip.z arm.x hip.x HIP.y arm.y arm.z") == [("Hip", [3, 4, 1]), ("arm", [2, 5, 6])]


def test_a_name_that_comes_again_begins_another_sensor():
    assert positions("a.x a.y a.z a.x a.y a.z") == [("a", [0, 1, 2]), ("a", [3, 4, 5])]


def test_a_lone_axis_or_angles_without_a_place_make_no_sensor():
    assert positions("a.x a.z b.rx b.ry b.rz") == []


def test_pairs_of_columns_are_left_out_unless_they_are_most():
    assert positions("a.x a.y a.z b.x b.y") == [("a", [0, 1, 2])]
    assert positions("a.x a.y a.z b.x b.y c.x c.y") == [("a", [0, 1]), ("b", [3, 4]), ("c", [5, 6])]


@pytest.mark.parametrize(("unit", "in_radians"), [(" (rad)", True), ("[Radians]", True), (" (deg)", False)])
def test_one_heading_may_say_that_the_angles_are_radians(unit, in_radians):
    headings = ["a.x", "a.y", "a.z", "a.rx", "a.ry", f"a.rz{unit}"]
    assert sensors_in(headings) == [Sensor("a", [0, 1, 2], [3, 4, 5], in_radians)]


def test_a_heading_of_over_200_letters_is_not_parsed():
    assert [len(sensors_in(["a" * size + axis for axis in "xyz"])) for size in (199, 200)] == [1, 0]


@pytest.mark.parametrize(
    ("headings", "name", "rotation"),
    [
        ("Chestx,Chesty,Chestz", "Chest", []),
        ("x1,y1,z1,rx1,ry1,rz1", "1", [3, 4, 5]),
        ("s1_x,s1_y,s1_z,s1_azimuth,s1_elevation,s1_roll", "s1", [5, 4, 3]),
        ("Hip Pos X (mm),Hip Pos Y (mm),Hip Pos Z (mm),Hip Rot X,Hip Rot Y,Hip Rot Z", "Hip", [3, 4, 5]),
        ("a.px,a.py,a.pz,a.qw,a.qx,a.qy,a.qz", "a", [4, 5, 6, 3]),
        ("wrist_r.x,wrist_r.y,wrist_r.z", "wrist_r", []),
        ("右手Ｘ座標,右手Ｙ座標,右手Ｚ座標", "右手", []),
    ],
)
def test_spellings_of_columns(headings, name, rotation):
    (sensor,) = sensors_in(headings.split(","))
    assert (sensor.name, sensor.position, sensor.rotation) == (name, [0, 1, 2], rotation)
