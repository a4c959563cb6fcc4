import os
import signal

import pytest

from changelog.support.errors import ChangelogError
from changelog.support.workers import map_on_cores

pytestmark = [
    pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork"),
    pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning"),
]


def test_each_further_task_gets_a_process_and_results_keep_their_order():
    results = map_on_cores(lambda task: (task, os.getpid()), "abc")
    assert [task for task, _ in results] == ["a", "b", "c"]
    assert results[0][1] == os.getpid() and len({process for _, process in results}) == 3


def test_the_task_of_a_killed_worker_is_not_lost():
    parent = os.getpid()

    def work(task):
        if os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return task * 2

    assert map_on_cores(work, [1, 2, 3]) == [2, 4, 6]


def test_an_error_in_a_worker_reaches_the_caller():
    def work(task):
        if task:
            raise ChangelogError("no good")

    with pytest.raises(ChangelogError, match="no good"):
        map_on_cores(work, [0, 1])
