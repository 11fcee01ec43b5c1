from pathlib import Path

import pytest

from buyofu_studio import read_motion
from buyofu_studio.notation.score import Entry
from buyofu_studio.project.items.scores import save_score
from buyofu_studio.project.storage.store import Store
from tests.support import document_with


@pytest.fixture
def project(tmp_path):
    document = document_with()
    Store.create(tmp_path / "盆.buyofu", document.after(save_score(document, [Entry(3), Entry(2)]))).close()
    return tmp_path / "盆.buyofu"


@pytest.mark.parametrize(("options", "codes"), [(("--score", "C A*2 B~"), "CAAB"), ((), "CB")])
def test_a_typed_or_the_saved_score_is_danced(buyofu, table, project, options, codes):
    assert buyofu("compose", project, *options, "-o", "new.bvh").status == 0
    assert len(read_motion("new.bvh")) == 30 * len(codes)
    assert "".join(row["code"] for row in table("new.segments.csv")) == codes


def test_a_refusal_writes_nothing(buyofu, project):
    ran = buyofu("compose", project, "--score", "A b", "-o", "new.bvh")
    assert (ran.status, "“b”. The nearest are “B”" in ran.err) == (1, True)
    assert buyofu("compose", project, "-o", project).status == 1
    assert buyofu("compose", project, "-o", "new.txt").status == 1
    assert not list(Path().glob("new*"))
