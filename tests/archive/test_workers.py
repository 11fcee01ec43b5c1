import multiprocessing
import signal

import pytest

from buyofu_studio.archive.workers import each_file
from buyofu_studio.progress import CancelledError
from tests.archive.odd_work import held_signals, obey, orders


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_come_in_order_and_a_bad_file_stops_nothing(tmp_path, jobs):
    paths = [*orders(tmp_path, "slow", "fault", *"abcdefghij"), tmp_path / "absent"]
    shares = []
    done, outcomes = zip(*each_file(obey, paths, jobs=jobs, progress=shares.append), strict=True)
    assert list(done) == paths
    assert [outcomes[0], *outcomes[2:-1]] == ["slow", *"abcdefghij"]
    assert "off the end" in outcomes[1].cause
    assert outcomes[-1].path == paths[-1]
    assert all(0 <= share <= 1 for share in shares)


def test_only_the_file_that_kills_two_workers_is_given_up(tmp_path):
    paths = orders(tmp_path, "slow", "die", "die once", "last")
    first, fatal, *rest = (outcome for _, outcome in each_file(obey, paths, jobs=2))
    assert [first, *rest] == ["slow", "survived", "last"]
    assert (fatal.path, "stopped each time" in fatal.cause) == (paths[1], True)


def test_cancelling_stops_a_file_half_way_and_leaves_no_process(tmp_path):
    def cancel_once_begun(share):
        if share:
            raise CancelledError

    before = multiprocessing.active_children()
    with pytest.raises(CancelledError):
        list(each_file(obey, orders(tmp_path, "endless", "endless"), jobs=2, progress=cancel_once_begun))
    assert multiprocessing.active_children() == before


@pytest.mark.skipif(not hasattr(signal, "pthread_sigmask"), reason="signals cannot be held here")
def test_only_the_parent_hears_an_interrupt(tmp_path):
    [(_, held)] = each_file(held_signals, [tmp_path], jobs=2)
    assert signal.SIGINT in held
    assert signal.SIGINT not in held_signals(tmp_path, None)
