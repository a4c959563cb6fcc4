"""Gitea and Forgejo. Their replies have the shape of GitHub's; their filters do not."""

from changelog.forges.api import Api, Query, Service, segment
from changelog.forges.github import read_commit, read_message, read_pull
from changelog.forges.paging import by_link_header
from changelog.forges.protocol import CommitPages, Forge, MessagePages, PullPages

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
        return self._api.pages(f"{self._path}/commits", query, read_commit, start)

    def may_have(self, commit: str) -> bool:
        # Older servers answer 500 when a list starts at a commit that they lack.
        return self._api.has_commit(f"{self._path}/git/commits/{commit}", _NO_DETAILS)

    def pulls(self, since: int) -> PullPages:
        query: Query = {"state": "closed", "sort": "recentupdate", "limit": self.service.page_size}
        return self._api.pages(f"{self._path}/pulls", query, read_pull, status_if_off=404)

    def messages_of(self, pull: int) -> MessagePages:
        query: Query = {"limit": self.service.page_size, "verification": "false", "files": "false"}
        return self._api.pages(f"{self._path}/pulls/{pull}/commits", query, read_message)
