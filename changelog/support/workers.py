"""Sharing work out to forked copies of this process."""

import logging
import os
import pickle
import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import BinaryIO, Generic, NoReturn, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# Reading git is not shared out, so more workers gain little, and each costs memory.
_MOST_WORKERS = 4
_log = logging.getLogger("changelog")
_is_worker = False


def usable_cores() -> int:
    """Return how many processes to use: one on Windows, which cannot fork, and macOS, which cannot do so safely."""
    if not hasattr(os, "sched_getaffinity"):
        return 1
    return min(len(os.sched_getaffinity(0)), _MOST_WORKERS)


def share_out(items: Sequence[Item], sizes: Sequence[int], smallest_share: int) -> list[list[Item]]:
    """Cut the items into one run for each worker, with sizes that add up to about the same."""
    total = sum(sizes)
    count = max(1, min(usable_cores(), total // smallest_share))
    batches: list[list[Item]] = [[] for _ in range(count)]
    passed = 0
    for item, size in zip(items, sizes, strict=True):
        batches[(passed + size // 2) * count // (total + 1)].append(item)
        passed += size
    return [batch for batch in batches if batch]


def map_on_cores(work: Callable[[Item], Result], batches: Sequence[Sequence[Item]]) -> list[Result]:
    """Work through the first batch here, and through each other in a worker. Results and warnings keep their order.

    The batch of a worker that fails in any way is done here again, so an error reaches the caller as it always does.
    """
    workers: list[_Worker[Item, Result]] = []
    try:
        for batch in batches[1:]:
            workers.append(_Worker(work, batch))
        results = [work(item) for batch in batches[:1] for item in batch]
        for worker in workers:
            results += worker.results()
        return results
    finally:
        for worker in workers:
            worker.stop()


def exit_if_worker() -> None:
    """End a worker before it does what only one process may do. Anywhere else, do nothing."""
    if _is_worker:
        os._exit(0)


class _Worker(Generic[Item, Result]):
    """A forked process for one batch. multiprocessing takes longer to import than a worker saves on 10,000 commits."""

    def __init__(self, work: Callable[[Item], Result], batch: Sequence[Item]) -> None:
        self._work = work
        self._batch = batch
        reading, writing = os.pipe()
        self._answer = os.fdopen(reading, "rb")
        self._process_id: int | None = None
        with os.fdopen(writing, "wb") as pipe:
            try:
                self._process_id = os.fork()
            except OSError:
                return  # Such as a limit on processes. The empty answer leaves the batch to us.
            if self._process_id == 0:
                self._serve(pipe)

    def _serve(self, pipe: BinaryIO) -> NoReturn:
        global _is_worker
        try:
            _is_worker = True
            self._answer.close()
            recorder = _Recorder()
            _log.handlers, _log.propagate = [recorder], False
            results = list(map(self._work, self._batch))
            pickle.dump((results, recorder.messages), pipe)
            pipe.flush()
        finally:
            os._exit(0)  # What is left to clean up is the parent's.

    def results(self) -> list[Result]:
        try:
            answer: tuple[list[Result], list[tuple[int, str]]] = pickle.load(self._answer)
        except (EOFError, pickle.UnpicklingError):
            return list(map(self._work, self._batch))
        results, messages = answer
        for level, message in messages:
            _log.log(level, "%s", message)
        return results

    def stop(self) -> None:
        self._answer.close()
        if self._process_id:
            with suppress(OSError):  # Where SIGCHLD is ignored, the system has already done both.
                os.kill(self._process_id, signal.SIGKILL)
                os.waitpid(self._process_id, 0)


class _Recorder(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.messages: list[tuple[int, str]] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append((record.levelno, record.getMessage()))
