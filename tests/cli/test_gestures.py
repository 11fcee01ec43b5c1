import pytest

from buyofu_studio import read_motion
from buyofu_studio.demo.janken import janken
from buyofu_studio.formats.motions.glove import write_glove
from buyofu_studio.project.storage.store import Store
from tests.support import dancers
from tests.synthesis.gestures import accepted, played


@pytest.fixture
def recording(tmp_path):
    write_glove(tmp_path / "hand.csv", *played())
    return tmp_path / "hand.csv"


def test_a_table_gives_a_table_and_a_hand(buyofu, recording, table):
    assert "rock ×8" in buyofu("gesture", "train", recording, "-o", "m.buyofuhmm").out
    words = "gesture", "generate", "m.buyofuhmm", "--sequence", "グー:1 fox:2"
    for target in ("out.csv", "out.bvh"):
        assert buyofu(*words, "--shape", "fox=bent,straight,bent,bent,straight", "-o", target).status == 0
    rows = table("out.csv")
    assert list(rows[0]) == list(table(recording)[0])
    assert [row["label"] for row in rows] == ["グー"] * 30 + ["fox"] * 60
    assert float(rows[-1]["pinky2"]) < 20 < 60 < float(rows[-1]["ring2"])
    assert len(read_motion("out.bvh")) == 90


def test_columns_can_be_mapped_and_ignored(buyofu, recording, table):
    recording.write_text(recording.read_text("utf-8").replace("index2", "g2").replace("label", "手"), "utf-8")
    assert "--label-column" in buyofu("gesture", "train", recording, "-o", "m.buyofuhmm").err
    buyofu(
        "gesture",
        "train",
        recording,
        "-o",
        "m.buyofuhmm",
        "--label-column=手",
        "--finger=g2=index",
        "--ignore=ring2",
    )
    buyofu("gesture", "generate", "m.buyofuhmm", "--sequence", "rock one", "--speed", 2, "-o", "out.csv")
    last = table("out.csv")[-1]
    assert "ring2" not in last
    assert float(last["g2"]) < 20


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("generate m.buyofuhmm --sequence fox -o out.csv", 1, "no shape “fox”"),
        ("generate m.buyofuhmm --sequence rock -o out.png", 1, ".csv, .bvh"),
        ("generate hand.csv --sequence rock -o out.csv", 1, "not a gesture model"),
        ("generate m.buyofuhmm --sequence rock --shape fox=bent -o out.csv", 2, "five fingers"),
        ("train hand.csv -o hand.csv", 1, "one of the inputs"),
        ("train hand.csv --finger g9=index -o out.buyofuhmm", 1, "no channel g9"),
        ("train hand.csv --finger ring2=toe -o out.buyofuhmm", 2, "ring2=toe"),
    ],
)
def test_refusals(buyofu, recording, tmp_path, words, status, message):
    buyofu("gesture", "train", recording, "-o", "m.buyofuhmm")
    outcome = buyofu("gesture", *words.split())
    assert (outcome.status, message in outcome.err) == (status, True)
    assert not list(tmp_path.glob("out*"))


def test_a_project_trains_its_hands_and_generates_its_dance(buyofu, tmp_path):
    document = accepted([(janken().motion, janken().steps), (dancers()[0].motion, [(0, 60, "A")])])
    Store.create(tmp_path / "p.buyofu", document).close()
    assert "scissors ×" in buyofu("gesture", "train", "p.buyofu", "-o", "m.buyofuhmm").out
    assert buyofu("compose", "p.buyofu", "--score", "A*2", "--generate", "-o", "out.bvh").status == 0
    assert len(read_motion("out.bvh")) == 120
