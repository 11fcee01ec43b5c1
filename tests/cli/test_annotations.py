from buyofu_studio import write_motion
from buyofu_studio.project.exchange.exports import read_segments
from tests.support import short_motion


def test_labels_become_a_project_and_its_codebook_a_table(buyofu, tmp_path):
    write_motion(short_motion(), tmp_path / "dance.bvh")
    (tmp_path / "feet.csv").write_text("start_frame,end_frame,code\n0,40,送り足\n100,999,turn\n", "utf-8")
    (tmp_path / "song.txt").write_text("0.0\t0.5\tverse\n")
    (tmp_path / "codes.csv").write_text("name,colour\nturn,#102030\n")
    made = buyofu(
        "annotate", "dance.bvh", "feet.csv", "song.txt", "--codebook", "codes.csv", "-o", "a.buyofu"
    )
    assert made.status == 0 and "feet.csv: line 3" in made.err
    rows = read_segments(tmp_path / "a.buyofu")
    assert [(row.tier, row.code) for row in rows] == [("feet", "送り足"), ("feet", "turn"), ("song", "verse")]
    assert buyofu("codebook", "a.buyofu", "-o", "out.csv").status == 0
    assert (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()[:2] == [
        "name,colour,note,reading,description,group,automatic",
        "turn,#102030,,,,,",
    ]


def test_labels_that_cannot_be_read_leave_no_project(buyofu, tmp_path):
    write_motion(short_motion(), tmp_path / "dance.bvh")
    outcome = buyofu("annotate", "dance.bvh", "missing.eaf", "-o", "a.buyofu")
    assert outcome.status == 1 and "missing.eaf" in outcome.err
    assert not (tmp_path / "a.buyofu").exists()


def test_a_tier_named_by_text_holds_words_and_a_wrong_name_is_refused(buyofu, tmp_path):
    write_motion(short_motion(), tmp_path / "dance.bvh")
    (tmp_path / "song.txt").write_text("0.0\t0.5\tverse\n")
    wrong = buyofu("annotate", "dance.bvh", "song.txt", "--text", "lyrics", "-o", "a.buyofu")
    assert wrong.status == 1 and "song" in wrong.err and not (tmp_path / "a.buyofu").exists()
    assert buyofu("annotate", "dance.bvh", "song.txt", "--text", "song", "-o", "a.buyofu").status == 0
    [row] = read_segments(tmp_path / "a.buyofu")
    assert (row.tier_kind, row.code, row.note) == ("text", "", "verse")


def test_the_columns_of_an_unclear_table_are_said_with_options(buyofu, tmp_path):
    write_motion(short_motion(), tmp_path / "dance.bvh")
    (tmp_path / "log.csv").write_text("what,when,how long\nbow,10,20\n")
    unclear = buyofu("annotate", "dance.bvh", "log.csv", "-o", "a.buyofu")
    assert unclear.status == 1 and "--start" in unclear.err
    columns = "--start", "when", "--duration", "3", "--label", "what", "--time-unit", "frames"
    assert buyofu("annotate", "dance.bvh", "log.csv", *columns, "-o", "a.buyofu").status == 0
    [row] = read_segments(tmp_path / "a.buyofu")
    assert (row.start_frame, row.end_frame, row.code) == (10, 30, "bow")
