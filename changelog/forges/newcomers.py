"""Who contributes for the first time. The local history answers for most people; the forge is asked about the rest."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from math import ceil

from changelog.forges.authors import Usernames
from changelog.forges.protocol import CommitPages, Forge, ForgeCommit
from changelog.model.context import Release
from changelog.model.history import History, Revision, Span

_PAGES_FOR_NO_ACCOUNT = 3


def find_newcomers(
    forge: Forge, releases: Sequence[Release], history: History, usernames: Usernames
) -> dict[str | None, int]:
    """Return, for each first-time contributor, the index of their first release. `releases` come oldest first."""
    search = _NewcomerSearch(forge, releases, history, usernames)
    cuts = sorted(history.cut_commits() & search.pushed.keys() & search.reached_by.keys())
    scan = chain(search.scan_addresses() if forge.has_accounts else (), search.scan_beyond(cuts))
    lookups = search.lookups()
    if lookups is not None and (cuts or len(lookups) < search.cost_of_address_scan()):
        # No filter selects the commits that belong to no account, and they are not worth the whole history.
        for _ in range(_PAGES_FOR_NO_ACCOUNT):
            if None not in search.newcomers or not next(scan, False):
                break
        else:
            search.newcomers.pop(None, None)
        for username, commits in lookups.items():
            search.scan_commits_of(username, commits, is_cut=bool(cuts))
    else:
        while search.newcomers:
            if not next(scan, False):
                break
    return search.newcomers


class _NewcomerSearch:
    """The search for first-time contributors. Everyone starts as one, until an earlier commit of theirs turns up."""

    def __init__(self, forge: Forge, releases: Sequence[Release], history: History, usernames: Usernames) -> None:
        self._forge, self._releases, self._usernames = forge, releases, usernames
        self._listed = {commit.id: at for at, release in enumerate(releases) for commit in release.commits}
        self.newcomers: dict[str | None, int] = {}
        for id_, at in self._listed.items():
            if id_ in usernames:
                self.newcomers.setdefault(usernames[id_], at)

        tips = [release.commit_id for release in releases]
        walk = history.walk(Span(list(filter(None, tips)))) if any(tips) else ()
        self._revisions = {revision.id: revision for revision in walk}
        self.reached_by = _first_to_reach(tips, self._revisions)
        self.pushed = _first_to_reach(list(usernames), self._revisions)
        self._unlisted = [
            revision for id_, revision in self._revisions.items() if id_ in self.pushed and id_ not in self._listed
        ]
        self._unknown_authors: dict[str, int] = {}
        """The authors of unlisted commits whose username is unknown, with the first release that reaches one."""
        for revision in self._unlisted:
            identity, at = forge.identity(revision), self.reached_by.get(revision.id, len(releases))
            self._unknown_authors[identity] = min(at, self._unknown_authors.get(identity, at))
        self._learn(usernames.items())

    def _learn(self, usernames: Iterable[tuple[str, str | None]]) -> None:
        for id_, username in usernames:
            if revision := self._revisions.get(id_):
                self._rule_out(username, self._unknown_authors.pop(self._forge.identity(revision), None))
                self._rule_out(username, None if id_ in self._listed else self.reached_by.get(id_))

    def _rule_out(self, username: str | None, at: int | None) -> None:
        if at is not None and self.newcomers.get(username, -1) >= at:
            del self.newcomers[username]

    def _take(self, commits: Sequence[ForgeCommit], beyond_cut: int | None = None) -> None:
        self._learn((commit.id, commit.username) for commit in commits)
        for commit in commits:
            if commit.id not in self._revisions:
                self._rule_out(commit.username, beyond_cut)

    def cost_of_address_scan(self) -> int:
        return min(len(self._unknown_authors), ceil(len(self._unlisted) / self._forge.service.page_size))

    def scan_addresses(self) -> Iterator[bool]:
        """Find the account of each earlier address, a request a step, passing over stretches that have no new one."""
        for revision in self._unlisted:
            if (identity := self._forge.identity(revision)) in self._unknown_authors:
                self._take(next(self._forge.commits(revision.id), ()))
                self._unknown_authors.pop(identity, None)
                yield True

    def scan_beyond(self, cuts: Sequence[str]) -> Iterator[bool]:
        """Read what a shallow clone lacks, a request a step."""
        for cut in cuts:
            for page in self._forge.commits(cut):
                self._take(page, self.reached_by[cut])
                yield True

    def lookups(self) -> dict[str, CommitPages] | None:
        """The commits of each newcomer, not fetched yet, if the forge can select by author."""
        starts = {self._listed[id_]: id_ for id_ in reversed(self._usernames) if id_ in self._listed}
        for at, release in enumerate(self._releases):
            if release.commit_id in self._usernames:
                starts[at] = release.commit_id
        lookups: dict[str, CommitPages] = {}
        for username in filter(None, self.newcomers):
            if (pages := self._forge.commits_by(username, starts[self.newcomers[username]])) is None:
                return None
            lookups[username] = pages
        return lookups

    def scan_commits_of(self, username: str, pages: CommitPages, is_cut: bool) -> None:
        while username in self.newcomers and (page := next(pages, None)):
            own = [commit for commit in page if commit.username == username]
            self._take(own, self.newcomers[username] if is_cut else None)


def _first_to_reach(tips: Sequence[str | None], revisions: Mapping[str, Revision]) -> dict[str, int]:
    """For each commit, the position of the first tip that reaches it."""
    reached: dict[str, int] = {}
    for at, tip in enumerate(tips):
        stack = [tip] if tip else []
        while stack:
            id_ = stack.pop()
            if id_ in revisions and id_ not in reached:
                reached[id_] = at
                stack += revisions[id_].parents
    return reached
