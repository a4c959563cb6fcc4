"""Bitbucket Cloud. `username` is the commit's `Name <address>`, and pull requests have no labels."""

from changelog.forges.api import Api, Query, Service, segment
from changelog.forges.paging import by_next_field
from changelog.forges.protocol import CommitPages, Forge, ForgeCommit, MessagePages, PullPages, PullRequest
from changelog.model.history import Revision
from changelog.support import http
from changelog.support.json_fields import Fields

_PULLS_PER_PAGE = 50


def _credentials(token: str) -> http.Credentials:
    """Send `EMAIL:TOKEN` as a user and a password, and an access token or an OAuth token as a bearer."""
    address, _, password = token.partition(":")
    return http.basic(address, password) if password else http.bearer(token)


class Bitbucket(Forge):
    service = Service(
        "Bitbucket", by_next_field, credentials=_credentials, token_advice=" (write an API token as EMAIL:TOKEN)"
    )

    def __init__(self, api: Api, owner: str, repo: str) -> None:
        self._api = api
        self._path = f"/{segment(owner)}/{segment(repo)}"

    def commits(self, start: str | None) -> CommitPages:
        query = {"include": start, "pagelen": self.service.page_size}
        return self._api.pages(f"{self._path}/commits", query, _commit, start)

    def pulls(self, since: int) -> PullPages:
        query: Query = {"state": "MERGED", "sort": "-updated_on", "pagelen": _PULLS_PER_PAGE}
        return self._api.pages(f"{self._path}/pullrequests", query, _pull)

    def messages_of(self, pull: int) -> MessagePages:
        path = f"{self._path}/pullrequests/{pull}/commits"
        return self._api.pages(path, {"pagelen": _PULLS_PER_PAGE}, lambda item: item.text("message") or "")

    def identity(self, revision: Revision) -> str:
        return f"{revision.author_name} <{revision.author_email}>"


def _commit(item: Fields) -> ForgeCommit:
    return ForgeCommit(item.need("hash", str), item.text("author.raw"), item.time("date"))


def _pull(item: Fields) -> PullRequest:
    return PullRequest(
        number=item.need("id", int),
        title=item.text("title"),
        author=item.text("author.nickname"),
        labels=(),
        commit=item.text("merge_commit.hash"),
        updated=item.time("updated_on"),
    )
