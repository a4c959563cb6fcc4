"""What the rest of this package needs from a forge."""

from collections.abc import Iterator, Sequence
from typing import ClassVar, NamedTuple, Protocol

from changelog.forges.api import Api, Service
from changelog.model.history import Revision

CLOCK_SLACK = 86_400
"""How far, in seconds, a committer's clock may be off before a search by date misses something."""


class ForgeCommit(NamedTuple):
    id: str
    username: str | None
    time: int | None


class PullRequest(NamedTuple):
    number: int
    title: str | None
    author: str | None
    labels: Sequence[str]
    commit: str | None
    """The commit that merged it. Bitbucket gives only the first twelve digits."""
    updated: int | None = None


CommitPages = Iterator[Sequence[ForgeCommit]]
PullPages = Iterator[Sequence[PullRequest]]
MessagePages = Iterator[Sequence[str]]


class Forge(Protocol):
    """One repository on a forge. A page is fetched when it is asked for. Methods with a body are optional."""

    service: ClassVar[Service]
    has_accounts: ClassVar[bool] = False
    """Whether `username` is an account, which may own several addresses, as opposed to text from the commit."""

    def __init__(self, api: Api, owner: str, repo: str) -> None: ...

    def commits(self, start: str | None) -> CommitPages:
        """The log of a commit or of the default branch, newest first. It is empty if the forge lacks the commit."""

    def pulls(self, since: int) -> PullPages:
        """At least the pull requests merged since then. If they have `updated`, the latest comes first."""

    def messages_of(self, pull: int) -> MessagePages:
        """The messages of the commits that a pull request proposed."""

    def may_have(self, commit: str) -> bool:
        """Whether `commits` may start there. Only a forge that fails on an unknown commit needs to check."""
        return True

    def identity(self, revision: Revision) -> str:
        """The part of a commit from which the forge derives `username`."""
        return (revision.author_email or "").lower() if self.has_accounts else revision.author_name or ""

    def commits_by(self, username: str, start: str) -> CommitPages | None:
        return None

    def pulls_of(self, commit: str) -> PullPages | None:
        return None
