"""What the version rules read, and what they decide."""

from typing import NamedTuple

from changelog.model.version import Level


class Change(NamedTuple):
    """What the version rules read of a commit."""

    message: str
    type: str | None = None
    """None when the message is not conventional."""
    breaking: bool = False
    group: str | None = None
    """Where the notes list it."""
    commit: str = ""
    is_written: bool = False
    """Whether it is an entry that a person wrote into the changelog, and no commit."""


class NamedVersion(NamedTuple):
    """What a commit's `Release-As:` asks for."""

    version: str
    commit: str


class Bump(NamedTuple):
    previous: str | None
    version: str
    level: Level | None
    """The part that changed, or None when only the pre-release did."""
    is_release: bool
    """False when there is nothing to release."""
    stays_unreleased: bool = False
    """Whether changes that call for no release keep that heading, where git-cliff repeats the current version."""
