"""Running the program in a child of a process that has its modules loaded, which saves most of a start-up."""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from functools import cache
from multiprocessing import forkserver
from pathlib import Path
from unittest.mock import patch

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(["preloaded"])
# Python and GitPython read these as they start.
_READ_AT_START = ("PYTHON", "LC_", "LANG", "PATH", "GIT_PYTHON", "TZ")


@cache
def _start_server():
    """Some Pythons do not hand their sys.path to the server, which would then skip the preloading in silence."""
    with patch.dict(os.environ, PYTHONPATH=str(Path(__file__).parent)):
        forkserver.ensure_running()


def can_fork_with(variables):
    return not any(name.startswith(_READ_AT_START) for name in variables)


def run_forked(arguments, folder, variables, stdin, timeout):
    _start_server()
    with tempfile.TemporaryDirectory() as scratch:
        streams = [Path(scratch, name) for name in ("stdin", "stdout", "stderr")]
        for stream, content in zip(streams, (stdin, b"", b""), strict=True):
            stream.write_bytes(content)
        child = _CONTEXT.Process(target=_main, args=(arguments, folder, variables, streams))
        child.start()
        child.join(timeout)
        if child.exitcode is None:
            child.kill()
            raise subprocess.TimeoutExpired(arguments, timeout)
        return subprocess.CompletedProcess(arguments, child.exitcode, streams[1].read_bytes(), streams[2].read_bytes())


def _main(arguments, folder, variables, streams):
    from changelog.cli import main

    os.chdir(folder)
    os.environ.clear()
    os.environ.update(variables)
    for number, stream in enumerate(streams):
        os.dup2(os.open(stream, os.O_RDWR | os.O_APPEND), number)
    sys.argv = ["changelog", *arguments]
    with open(0, closefd=False) as sys.stdin:
        main()
