"""Running a configuration's `replace_command`."""

import os
import subprocess
from collections.abc import Mapping

from changelog.support.errors import ChangelogError
from changelog.support.workers import exit_if_worker


def filter_through(command: str, text: str, variables: Mapping[str, str]) -> str:
    """Return what a shell command prints for the text, which it gets on standard input and never as an argument."""
    exit_if_worker()  # The command may not bear running beside itself.
    done = subprocess.run(
        command,
        shell=True,
        input=text.encode(errors="replace"),
        stdout=subprocess.PIPE,
        env={**os.environ, **variables},
    )
    if done.returncode:
        raise ChangelogError(
            f"replace_command `{command}` ended with status {done.returncode}; mend it, or pass --no-exec to skip it"
        )
    return done.stdout.decode(errors="replace")
