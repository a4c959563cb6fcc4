"""Telling of the commits that were left out."""

import logging
from collections.abc import Iterable

log = logging.getLogger(__name__)


def report_dropped(unparsable: Iterable[tuple[str, str]]) -> None:
    """Each commit is given by its id and its subject."""
    dropped = dict(unparsable)
    for commit, subject in dropped.items() if log.isEnabledFor(logging.INFO) else ():
        log.info("not conventional: %s %s", commit[:7], subject)
    if dropped:
        count = "1 commit is" if len(dropped) == 1 else f"{len(dropped)} commits are"
        example = next(reversed(dropped))[:7] or "REV"
        log.warning(
            "%s not conventional and left out; -v lists them, and `changelog explain %s` says why", count, example
        )


def internal_remark(internal: Iterable[tuple[str, str]]) -> str | None:
    """Return a line on the commits that were left out for their files, and list them under -v."""
    commits = dict(internal)
    for commit, subject in commits.items():
        log.info("left out for its files: %s %s", commit[:7], subject)
    if not commits:
        return None
    count = "1 commit that changes" if len(commits) == 1 else f"{len(commits)} commits that change"
    return f"Left out {count} nothing for users, under git.internal_paths; -v lists them."
