"""Commits that a squash lists only because its branch picked them up from another pull request."""

from collections.abc import Sequence
from functools import cached_property

from changelog.commits.weight import Weight, weight_of
from changelog.model.context import Commit
from changelog.model.forge_messages import split_reference
from changelog.model.history import Revision
from changelog.support.text import first_line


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
        return any(
            reference in (None, number) and other.id != squash.id
            for other, number in self._by_title.get(title, ())
            if other.committer_time <= squash.revision.committer_time
        )

    @cached_property
    def _by_title(self) -> dict[str, list[tuple[Revision, str]]]:
        found: dict[str, list[tuple[Revision, str]]] = {}
        for revision in (revision for each in self._lists for revision in each):
            title, reference = split_reference(first_line(revision.message))
            if reference:
                found.setdefault(title, []).append((revision, reference))
        return found
