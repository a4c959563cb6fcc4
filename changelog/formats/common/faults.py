"""Faults in records that the user cannot correct, such as signed ones. They warn, and the run goes on."""

import logging

log = logging.getLogger(__name__)

_SHOWN = 5


class Faults:
    def __init__(self) -> None:
        self._seen: set[tuple[str, str]] = set()

    def report(self, place: str, problem: str) -> None:
        if (place, problem) in self._seen:
            return
        self._seen.add((place, problem))
        if len(self._seen) == _SHOWN + 1 and not log.isEnabledFor(logging.INFO):
            log.warning("more records are malformed; -v lists them")
        log.log(logging.WARNING if len(self._seen) <= _SHOWN else logging.INFO, "%s: %s", place, problem)
