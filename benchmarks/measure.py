"""Whole-process time and peak memory of commands that take turns, so that a busy moment hits them all alike."""

import hashlib
import os
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]

TIME_LIMIT_SECONDS = 300
_SAMPLE_SECONDS = 0.02
_BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class Figures(NamedTuple):
    seconds: float
    megabytes: float
    """The peak resident size of the largest process, the program or one that it started."""
    digest: str
    """Of standard output."""


def _run_once(command: Command, folder: Path) -> Figures:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        watchdog = threading.Timer(TIME_LIMIT_SECONDS, process.kill)
        watchdog.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        watchdog.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        output.seek(0)
        if process.returncode:
            words = " ".join(map(str, command))
            raise SystemExit(f"`{words}` ended with status {process.returncode}:\n{errors.read(2000).decode()}")
        digest = hashlib.file_digest(output, "sha256").hexdigest()
    return Figures(seconds, usage.ru_maxrss * _BYTES_PER_RSS_UNIT / 1e6, digest)


def measure(
    commands: Mapping[str, Command], folder: Path, rounds: int, reset: Callable[[], None] = lambda: None
) -> dict[str, Figures]:
    """The median time and the highest memory of each command. `reset` runs before each, off the clock."""
    runs: dict[str, list[Figures]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            reset()
            runs[name].append(_run_once(command, folder))
    return {
        name: Figures(
            statistics.median(run.seconds for run in found), max(run.megabytes for run in found), found[0].digest
        )
        for name, found in runs.items()
    }


def memory_together(command: Command, folder: Path) -> float | None:
    """The peak, in MB, of a command and all that it starts, with shared pages counted once. It needs Linux.

    Sampling slows the command down, so this is a run of its own.
    """
    if not Path("/proc/self/smaps_rollup").exists():
        return None
    silent = subprocess.DEVNULL
    peak = 0
    with subprocess.Popen(command, cwd=folder, stdout=silent, stderr=silent, process_group=0) as process:
        while process.poll() is None:
            peak = max(peak, sum(map(_proportional_size, _members_of_group(process.pid))))
            time.sleep(_SAMPLE_SECONDS)
    return peak / 1e6


def _members_of_group(group: int) -> list[int]:
    members = []
    for process in map(int, filter(str.isdecimal, os.listdir("/proc"))):
        with suppress(OSError):  # It has just ended.
            if os.getpgid(process) == group:
                members.append(process)
    return members


def _proportional_size(process: int) -> int:
    with suppress(OSError):
        if found := re.search(r"(?m)^Pss: +(\d+) kB", Path(f"/proc/{process}/smaps_rollup").read_text()):
            return int(found[1]) * 1024
    return 0
