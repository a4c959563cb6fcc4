"""Running a configuration's `replace_command`."""

import os
import subprocess
from collections.abc import Mapping

from changelog.support.errors import ChangelogError
from changelog.support.workers import leave_to_the_parent


def filter_through(command: str, text: str, variables: Mapping[str, str]) -> str:
    """The text goes in on standard input, so it is never part of the command line."""
    leave_to_the_parent()  # The command may not bear running beside itself.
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
