"""Gitea and Forgejo. Their replies have the shape of GitHub's; their filters do not."""

from changelog.forges.api import Api, Listing, Query, Service, segment
from changelog.forges.github import read_commit, read_pull
from changelog.forges.paging import by_link_header
from changelog.forges.protocol import CommitPages, Forge, MessagePages, PullPages
from changelog.model.history import Revision

# By default the server computes these for each commit, which takes it seconds a page.
_NO_DETAILS = dict.fromkeys(("stat", "verification", "files"), "false")


class Gitea(Forge):
    service = Service("Gitea", by_link_header, page_size=50)
    has_accounts = True

    def __init__(self, api: Api, owner: str, repo: str) -> None:
        self._api = api
        self._path = f"/api/v1/repos/{segment(owner)}/{segment(repo)}"

    def commits(self, start: str | None) -> CommitPages:
        query = {"sha": start, "limit": self.service.page_size, **_NO_DETAILS}
        return self._api.pages(Listing(f"{self._path}/commits", query, start), read_commit)

    def may_have(self, commit: str) -> bool:
        # Older servers answer 500 when a list starts at a commit that they lack.
        return self._api.has_commit(f"{self._path}/git/commits/{commit}", _NO_DETAILS)

    def pulls(self, since: int) -> PullPages:
        query: Query = {"state": "closed", "sort": "recentupdate", "limit": self.service.page_size}
        return self._api.pages(Listing(f"{self._path}/pulls", query, status_if_off=404), read_pull)

    def messages_of(self, pull: int) -> MessagePages:
        listing = Listing(
            f"{self._path}/pulls/{pull}/commits",
            {"limit": self.service.page_size, "verification": "false", "files": "false"},
        )
        return self._api.pages(listing, lambda item: item.text("commit.message") or "")

    def identity(self, revision: Revision) -> str:
        return (revision.author_email or "").lower()
