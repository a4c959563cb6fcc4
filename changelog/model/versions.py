"""What the version rules read, and what they decide."""

from typing import Literal, NamedTuple

Level = Literal["major", "minor", "patch"]


class Change(NamedTuple):
    """What the version rules read of a commit."""

    message: str
    type: str | None = None
    """None when the message is not conventional."""
    breaking: bool = False
    group: str | None = None
    """Where the notes list it."""


class Bump(NamedTuple):
    previous: str | None
    version: str
    level: Level | None
    """The part that changed, or None when only the pre-release did."""
    is_release: bool
    """False when there is nothing to release."""
