"""A status line on standard error for work that takes more than a second."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

DELAY_SECONDS = 1.0
TICK_SECONDS = 0.2

_lock = threading.Lock()
_activity = ""
_drawn_width = 0


def report(activity: str) -> None:
    """Say what is under way. It costs nothing unless `displayed` is active."""
    global _activity
    _activity = activity


def clear() -> None:
    """Erase the status line and keep it away until the next report, so that other output can be written."""
    report("")
    _draw("")


def _draw(suffix: str) -> None:
    global _drawn_width
    with _lock:
        line = _activity and _activity + suffix
        if line or _drawn_width:
            sys.stderr.write(f"\r{line:{_drawn_width}}\r")
            sys.stderr.flush()
        _drawn_width = len(line)


@contextmanager
def displayed() -> Iterator[None]:
    finished = threading.Event()

    def tick() -> None:
        for ticks in count():
            if finished.wait(TICK_SECONDS if ticks else DELAY_SECONDS):
                return
            _draw(f" ({DELAY_SECONDS + ticks * TICK_SECONDS:.0f} s)")

    if sys.stderr.isatty():
        threading.Thread(target=tick, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
        clear()
