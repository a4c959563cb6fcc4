import logging
import os
import signal

import pytest

from changelog.support.errors import ChangelogError
from changelog.support.git import Git
from changelog.support.workers import map_on_cores

pytestmark = [
    pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork"),
    pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning"),
]


def test_each_further_batch_gets_a_process_and_results_keep_their_order():
    results = map_on_cores(lambda item: (item, os.getpid()), ["ab", "c", "de"])
    assert "".join(item for item, _ in results) == "abcde"
    assert results[0][1] == os.getpid() and len({process for _, process in results}) == 3


def test_warnings_keep_their_order(caplog, monkeypatch):
    log = logging.getLogger("changelog")
    monkeypatch.setattr(log, "propagate", True)
    map_on_cores(log.warning, ["ab", "c", "de"])
    assert caplog.messages == list("abcde")


def test_the_batch_of_a_killed_worker_is_not_lost():
    parent = os.getpid()

    def work(item):
        if os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return item * 2

    assert map_on_cores(work, [[1], [2, 3]]) == [2, 4, 6]


def test_an_error_in_a_worker_reaches_the_caller():
    def work(item):
        if item:
            raise ChangelogError("no good")

    with pytest.raises(ChangelogError, match="no good"):
        map_on_cores(work, [[0], [1]])


def test_a_worker_takes_nothing_from_a_git_of_its_parent(repo):
    process = Git(repo.history("fix: one").path).start("log", "--format=%s")
    results = map_on_cores(lambda reads: reads and (process.text(), os.getpid()), [[False], [True]])
    assert results == [False, ("fix: one\n", os.getpid())]
