"""Warning of the commits that were left out."""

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
