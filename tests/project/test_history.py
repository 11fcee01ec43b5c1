import random
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from buyofu_studio.project.project import Project, read_document
from buyofu_studio.project.storage import history
from buyofu_studio.project.storage.store import Store
from tests.project.editing import random_change
from tests.support import contents, document_with


def assert_valid(document):
    for tier_id, tier in document.tiers.items():
        assert all(0 <= s.start < s.end <= len(document.take_of(tier_id).motion) for s in tier.segments)
        assert all(earlier.end <= later.start for earlier, later in pairwise(tier.segments))
        assert all(s.code is None or s.code in document.codes for s in tier.segments)
        assert document.tallies[tier_id].total() == len(tier.segments)
    for records in (document.codes, document.takes):
        assert len({record.name for record in records.values()}) == len(records)


@settings(max_examples=40)
@given(st.randoms(use_true_random=True))
def test_any_run_of_edits_stays_valid_is_saved_and_undoes_to_the_start(chance):
    with tempfile.TemporaryDirectory() as folder:
        path, start = Path(folder, "a.buyofu"), document_with()
        project = Project(Store.create(path, start), start)
        for _ in range(40):
            decided = {s for tier in project.document.tiers.values() for s in tier.segments if s.is_decided}
            change = random_change(project.document, chance)
            project.apply(change)
            assert_valid(project.document)
            assert history.replayed(project.store.history.values()) == history.facts_of(project.document)
            if change.label == "Segment":
                assert decided <= {s for tier in project.document.tiers.values() for s in tier.segments}
            if chance.random() < 0.15:
                project.undo()
        end, steps = contents(project.document), len(project.done)
        assert contents(read_document(path)) == end
        for _ in range(steps):
            project.undo()
        assert contents(project.document) == contents(read_document(path)) == contents(start)
        for _ in range(steps):
            project.redo()
        assert contents(project.document) == contents(read_document(path)) == end
        project.close()


def test_a_process_killed_in_mid_edit_loses_no_finished_edit(saved):
    for seed in range(15):
        document = read_document(saved)
        command = [sys.executable, "-m", "tests.project.editing", saved, str(seed)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[2]) as child:
            finished = len(child.stdout.read(5))
            time.sleep(random.Random(seed).random() * 0.03)
            assert child.poll() is None
            child.kill()
            finished += len(child.stdout.read())
        chance, states = random.Random(seed), []
        for _ in range(finished + 1):
            if change := random_change(document, chance):
                document = document.after(document.with_tidying(change))
            states.append(contents(document))
        # The edit under way may have reached the disk without having been reported.
        assert contents(read_document(saved)) in states[-2:]
