"""Sharing work out to forked copies of this process."""

import os
import pickle
import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import BinaryIO, Generic, NoReturn, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

# Reading git is not shared out, so more workers gain little, and each costs memory.
_MOST_WORKERS = 4


def usable_cores() -> int:
    """Windows cannot fork, and macOS cannot do so safely. Neither has `sched_getaffinity`."""
    if not hasattr(os, "sched_getaffinity"):
        return 1
    return min(len(os.sched_getaffinity(0)), _MOST_WORKERS)


def map_on_cores(work: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Result]:
    """Do the first task here, and each other in a worker.

    The task of a worker that fails in any way is done here again, so an error reaches the caller as it always does.
    """
    workers: list[_Worker[Task, Result]] = []
    try:
        for task in tasks[1:]:
            workers.append(_Worker(work, task))
        return [*map(work, tasks[:1]), *(worker.result() for worker in workers)]
    finally:
        for worker in workers:
            worker.stop()


class _Worker(Generic[Task, Result]):
    """multiprocessing would take longer to import than a worker saves on ten thousand commits."""

    def __init__(self, work: Callable[[Task], Result], task: Task) -> None:
        self._work = work
        self._task = task
        reading, writing = os.pipe()
        self._answer = os.fdopen(reading, "rb")
        self._process_id: int | None = None
        with os.fdopen(writing, "wb") as pipe:
            try:
                self._process_id = os.fork()
            except OSError:
                return  # Such as a limit on processes. The empty answer leaves the task to us.
            if self._process_id == 0:
                self._serve(pipe)

    def _serve(self, pipe: BinaryIO) -> NoReturn:
        try:
            self._answer.close()
            pickle.dump(self._work(self._task), pipe)
            pipe.flush()
        finally:
            os._exit(0)  # What is left to clean up is the parent's.

    def result(self) -> Result:
        try:
            result: Result = pickle.load(self._answer)
        except (EOFError, pickle.UnpicklingError):
            return self._work(self._task)
        return result

    def stop(self) -> None:
        self._answer.close()
        if self._process_id:
            with suppress(OSError):  # Where SIGCHLD is ignored, the system has already done both.
                os.kill(self._process_id, signal.SIGKILL)
                os.waitpid(self._process_id, 0)
