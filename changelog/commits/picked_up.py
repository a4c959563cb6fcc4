"""Commits that a squash lists only because its branch picked them up from another pull request."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain

from changelog.commits.weight import Weight, weight_of
from changelog.messages.forge_wordings import split_reference
from changelog.model.context import Commit
from changelog.model.history import Revision
from changelog.support.grouping import grouped
from changelog.support.text import first_line, title_opening


class PullRequests:
    """The squashed pull requests among the commits that were read, indexed on first use."""

    def __init__(self, lists: Sequence[Sequence[Revision]]) -> None:
        self._lists = lists

    def already_have(self, listed: str, squash: Commit) -> bool:
        """Whether an older pull request is the change that the squash lists.

        Without a number, equal words count only for a breaking change: "fix: typo" is news each time.
        """
        title, reference = split_reference(first_line(listed))
        if title == split_reference(first_line(squash.message))[0]:
            return False
        if not reference and ("!" not in title or weight_of(title) != Weight.BREAKING):
            return False
        for other in self._by_opening.get(title_opening(title), ()):
            other_title, number = split_reference(first_line(other.message))
            is_older = other.id != squash.id and other.committer_time <= squash.revision.committer_time
            if is_older and number and other_title == title and reference in (None, number):
                return True
        return False

    @cached_property
    def _by_opening(self) -> dict[str, list[Revision]]:
        return grouped(chain.from_iterable(self._lists), lambda revision: title_opening(revision.message))
