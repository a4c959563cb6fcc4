"""What a forge or another source of reviews is asked."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from changelog.model.context import Release
from changelog.model.history import History, Surroundings
from changelog.model.hosting import Hosting

T = TypeVar("T")

_results: WeakKeyDictionary[History, dict[object, Any]] = WeakKeyDictionary()


class ReviewRequest(NamedTuple):
    releases: Sequence[Release]
    """Copies for the source to fill in, oldest first. No commit rule has run yet, so every commit is there, whole."""
    history: History
    hosting: Hosting
    surroundings: Surroundings


def read_once(history: History, name: str, read: Callable[[], T]) -> T:
    """Call `read`, or return what it gave for this history before.

    One command may build several changelogs from one history, and a pipe can be read only once.
    """
    results = _results.setdefault(history, {})
    if name not in results:
        results[name] = read()
    result: T = results[name]
    return result
