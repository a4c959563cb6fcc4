"""Which of our commits a forge has, and whom it credits with each."""

from collections.abc import Sequence

from changelog.forges.protocol import CLOCK_SLACK, Forge, ForgeCommit
from changelog.model.history import Revision

Usernames = dict[str, str | None]
"""By commit id, in the forge's order. It holds every commit that was listed, asked for or not."""


def find_authors(forge: Forge, revisions: Sequence[Revision], tip: str | None) -> Usernames:
    """Find the username of each commit that the forge has. `revisions` come newest first; `tip` reaches most."""
    search = _AuthorSearch(forge, revisions)
    is_pushed = search.read_from(tip or revisions[0].id)
    while is_pushed and search.pending:
        is_pushed = search.read_from(next(iter(search.pending)))
    if not is_pushed:
        search.read_default_branch()
        search.bisect()
    return search.usernames


class _AuthorSearch:
    def __init__(self, forge: Forge, revisions: Sequence[Revision]) -> None:
        self._forge = forge
        self.pending = {revision.id: revision for revision in revisions}
        self.usernames: Usernames = {}

    def read_from(self, start: str) -> bool:
        """Read on while pages hold something that we want. Returns whether the forge has `start`."""
        for page in self._forge.commits(start) if self._forge.may_have(start) else ():
            if not self._take(page) or not self.pending:
                break
        return start in self.usernames

    def read_default_branch(self) -> None:
        """Read back to the oldest pending commit. This also tells an unpushed commit from a missing repository."""
        for page in self._forge.commits(None):
            self._take(page)
            oldest = min((min(each.author_time, each.committer_time) for each in self.pending.values()), default=None)
            if oldest is None or all(commit.time and commit.time < oldest - CLOCK_SLACK for commit in page):
                return

    def bisect(self) -> None:
        """Find where another branch stops being pushed."""
        while ids := list(self.pending):
            middle = len(ids) // 2
            if not self.read_from(ids[middle]):
                for id_ in ids[: middle + 1]:
                    self.pending.pop(id_, None)

    def _take(self, page: Sequence[ForgeCommit]) -> bool:
        """Record a page's usernames. Return whether it held a commit that was pending."""
        self.usernames |= {commit.id: commit.username for commit in page}
        return bool([self.pending.pop(commit.id) for commit in page if commit.id in self.pending])
