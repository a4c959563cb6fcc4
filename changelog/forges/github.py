"""GitHub and GitHub Enterprise Server."""

from changelog.forges.api import Api, Query, Service, segment
from changelog.forges.paging import by_link_header
from changelog.forges.protocol import CommitPages, Forge, ForgeCommit, MessagePages, PullPages, PullRequest
from changelog.support.json_fields import Fields

# From version 2026-03-10 on, a pull request no longer names the commit that merged it.
_API_VERSION = "2022-11-28"
_HEADERS = {"Accept": "application/vnd.github+json", "X-GitHub-Api-Version": _API_VERSION}


class GitHub(Forge):
    service = Service("GitHub", by_link_header, headers=_HEADERS)
    has_accounts = True

    def __init__(self, api: Api, owner: str, repo: str) -> None:
        self._api = api
        self._path = f"/repos/{segment(owner)}/{segment(repo)}"

    def commits(self, start: str | None, author: str | None = None) -> CommitPages:
        query = {"sha": start, "author": author, "per_page": self.service.page_size}
        return self._api.pages(f"{self._path}/commits", query, read_commit, start)

    def pulls(self, since: int) -> PullPages:
        query: Query = {"state": "closed", "sort": "updated", "direction": "desc", "per_page": self.service.page_size}
        return self._api.pages(f"{self._path}/pulls", query, read_pull, status_if_off=404)

    def messages_of(self, pull: int) -> MessagePages:
        query = {"per_page": self.service.page_size}
        return self._api.pages(f"{self._path}/pulls/{pull}/commits", query, read_message)

    def commits_by(self, username: str, start: str) -> CommitPages:
        return self.commits(start, username)

    def pulls_of(self, commit: str) -> PullPages:
        query = {"per_page": self.service.page_size}
        return self._api.pages(f"{self._path}/commits/{commit}/pulls", query, read_pull, commit)


def read_commit(item: Fields) -> ForgeCommit:
    return ForgeCommit(item.need("sha", str), item.text("author.login"), item.time("commit.committer.date"))


def read_message(item: Fields) -> str:
    return item.text("commit.message") or ""


def read_pull(item: Fields) -> PullRequest:
    is_unmerged = item.data.get("merged_at", "unknown") is None
    if "merge_commit_sha" not in item.data and not is_unmerged:
        raise item.fault("merge_commit_sha", "is missing, so no pull request can be tied to its commit")
    return PullRequest(
        number=item.need("number", int),
        title=item.text("title"),
        author=item.text("user.login"),
        labels=[label.need("name", str) for label in item.children("labels")],
        commit=item.text("merge_commit_sha"),
        updated=item.time("updated_at"),
    )
