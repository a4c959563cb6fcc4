"""What to tell the user when a git command fails."""

import re

from changelog.support.errors import ChangelogError

OLDEST_GIT = (2, 24)

# The first pattern that git's complaint holds decides.
_CURES = (
    (
        r"promisor remote|unable to access '\w+://|Could not read from remote|end hung up|lazy fetching disabled",
        "this partial clone has to fetch from its remote; check that `git fetch` works, or clone without --filter",
    ),
    (
        r"cannot use bare repository",
        "git's setting safe.bareRepository forbids finding it; to trust it, run this there with GIT_DIR=.",
    ),
    (r"bad config|bad \w+ config value|invalid value for|unable to parse", "correct that git setting"),
    (r"unknown repository extension|Expected git repo version", "install a newer git"),
    (r"Permission denied", "check the permissions of the repository's files"),
    (
        r"corrupt|bad (tree )?object|(unable to|could not) read|missing \w* ?object|inflate|is empty",
        "check the repository with `git fsck`",
    ),
)


class GitError(ChangelogError):
    def __init__(self, command: str, complaint: str, version: tuple[int, ...] = OLDEST_GIT) -> None:
        self.complaint = complaint
        reason = next((line for line in complaint.splitlines() if line.startswith(("fatal:", "error:"))), complaint)
        super().__init__(f"git {command} failed: {reason}; {_cure(complaint, version)}")


def _cure(complaint: str, version: tuple[int, ...]) -> str:
    if version < OLDEST_GIT:
        return f"git {_dotted(version)} is too old, so install {_dotted(OLDEST_GIT)} or later"
    cures = (cure for pattern, cure in _CURES if re.search(pattern, complaint, re.IGNORECASE))
    return next(cures, "check that `git status` works there")


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))
