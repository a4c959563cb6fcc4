"""What the command line says on standard error."""

import logging
import sys

from changelog.support import progress
from changelog.support.text import printable

log = logging.getLogger("changelog")


def say(text: str) -> None:
    progress.clear()
    print(printable(text), file=sys.stderr)


class _Handler(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        text = ("warning: " if record.levelno >= logging.WARNING else "") + record.getMessage()
        if text not in self._said:
            self._said.add(text)
            say(text)


def start_logging(verbosity: int) -> None:
    log.handlers = [_Handler()]
    log.propagate = False
    log.setLevel([logging.WARNING, logging.INFO, logging.DEBUG][min(verbosity, 2)])
