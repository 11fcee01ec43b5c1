from pathlib import Path

import pytest

from tests.support import dancers


def test_the_example_is_left_out_of_its_own_file_under_any_name(buyofu, takes, table):
    woman, man = dancers()
    Path("same.bvh").symlink_to(takes[0])
    rows = "".join(f"{start};{end}\n" for start, end, _ in woman.steps[1:3])
    Path("steps.csv").write_text(f"盆踊り\nStart_Frame;End_Frame\n\n{rows}", "cp932")
    ran = buyofu("find", *takes, "--like", "same.bvh", "--examples", "steps.csv", "--top", 2, "-o", "out.csv")
    assert ran.status == 0
    found = table("out.csv")
    assert [(row["example"], row["take"]) for row in found[::2]] == [
        (n, take.name) for n in "01" for take in takes
    ]
    assert int(found[0]["start_frame"]) == pytest.approx(woman.steps[7][0], abs=9)
    assert sorted(int(row["end_frame"]) for row in found[6:]) == pytest.approx(
        [man.steps[n][1] for n in (2, 8)], abs=9
    )


def test_a_bad_file_does_not_stop_the_others(buyofu, takes, table):
    options = "--frames", "129:243", "--part", "upper_body", "--mirrored", "--top", 1, "-o", "out.csv"
    ran = buyofu("find", "gone.bvh", takes[1], "--like", takes[0], *options)
    assert (ran.status, "gone.bvh" in ran.err) == (1, True)
    assert [(row["take"], row["mirrored"]) for row in table("out.csv")] == [(takes[1].name, "no")]


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        ((), 2, "either"),
        (("--frames", "9:3"), 2, "frame numbers"),
        (("--frames", "0:99999"), 1, "女.bvh: Frames 0 to 99999"),
        (("--examples", "steps.csv"), 1, "steps.csv, line 3: Frames 50 to 20"),
    ],
)
def test_bad_examples_are_named_and_nothing_is_written(buyofu, takes, options, status, message):
    Path("steps.csv").write_text("start_frame,end_frame\n0,10\n50,20\n")
    ran = buyofu("find", takes[0], "--like", takes[0], *options, "-o", "out.csv")
    assert (ran.status, message in ran.err, Path("out.csv").exists()) == (status, True, False)
