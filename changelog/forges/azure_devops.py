"""Azure DevOps. `owner` is `organization/project`, and `username` is the author's name."""

import time

from changelog.forges.api import Api, Query, Service, segment
from changelog.forges.paging import by_offset
from changelog.forges.protocol import CommitPages, Forge, ForgeCommit, MessagePages, PullPages, PullRequest
from changelog.support import http
from changelog.support.json_fields import Fields

_API_VERSION = "7.1"
_MOST_COMMITS = 99  # Less than a full page: this list cannot be continued by an offset.


def _credentials(token: str) -> http.Credentials:
    """Send a JSON web token, as Entra and pipelines give, as a bearer, and a personal access token as a password."""
    return http.bearer(token) if token.count(".") == 2 else http.basic("", token)


class AzureDevOps(Forge):
    service = Service("Azure DevOps", by_offset, credentials=_credentials)

    def __init__(self, api: Api, owner: str, repo: str) -> None:
        self._api = api
        self._path = f"/{'/'.join(map(segment, owner.split('/')))}/_apis/git/repositories/{segment(repo)}"

    def commits(self, start: str | None) -> CommitPages:
        criteria = {"itemVersion.version": start, "itemVersion.versionType": start and "commit"}
        return self._api.pages(f"{self._path}/commits", self._query(criteria), _commit, start)

    def pulls(self, since: int) -> PullPages:
        day = time.strftime("%Y-%m-%dT00:00:00Z", time.gmtime(min(max(since, 0), time.time())))
        criteria = {"status": "completed", "queryTimeRangeType": "closed", "minTime": day}
        return self._api.pages(f"{self._path}/pullrequests", self._query(criteria), _pull)

    def messages_of(self, pull: int) -> MessagePages:
        path = f"{self._path}/pullRequests/{pull}/commits"
        query: Query = {"api-version": _API_VERSION, "$top": _MOST_COMMITS}
        return self._api.pages(path, query, lambda item: item.text("comment") or "")

    def _query(self, criteria: Query) -> Query:
        search = {f"searchCriteria.{name}": value for name, value in criteria.items()}
        return {"api-version": _API_VERSION, "$top": self.service.page_size, **search}


def _commit(item: Fields) -> ForgeCommit:
    return ForgeCommit(item.need("commitId", str), item.text("author.name"), item.time("committer.date"))


def _pull(item: Fields) -> PullRequest:
    return PullRequest(
        number=item.need("pullRequestId", int),
        title=item.text("title"),
        author=item.text("createdBy.displayName"),
        labels=[label.need("name", str) for label in item.children("labels")],
        commit=item.text("lastMergeCommit.commitId"),
    )
