"""Running git as the user would, so that their hooks, signing and credentials see nothing of our settings."""

import os
import re
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from changelog.support import progress
from changelog.support.git import LOCATING_VARIABLES

_SECONDS_TO_STOP = 5


def run_as_user(
    words: Sequence[str], folder: Path, scratch: Path, feed: str = "", timeout: float | None = None
) -> tuple[bool, str]:
    """Return whether git succeeded and all that it printed, less the credentials in URLs.

    Input and output pass through nameless files in `scratch`. A pipe would be held open by what a hook leaves running.
    """
    progress.clear()
    program = os.environ.get("GIT_PYTHON_GIT_EXECUTABLE", "git")
    environment = {name: value for name, value in os.environ.items() if name not in LOCATING_VARIABLES}
    with tempfile.TemporaryFile(dir=scratch) as given, tempfile.TemporaryFile(dir=scratch) as output:
        given.write(feed.encode(errors="replace"))
        given.seek(0)
        process = subprocess.Popen(
            [program, *words], cwd=folder, env=environment, stdin=given, stdout=output, stderr=output
        )
        try:
            with suppress(subprocess.TimeoutExpired):
                process.wait(timeout)
        finally:
            _stop(process)
        output.seek(0)
        said = output.read().decode(errors="replace")
    return process.returncode == 0, re.sub(r"(?<=://)[^/\s]+@", "", said)


def _stop(process: subprocess.Popen[bytes]) -> None:
    """Ask git to stop, so that it removes its lock files, and kill it only if it will not."""
    process.terminate()
    try:
        process.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
