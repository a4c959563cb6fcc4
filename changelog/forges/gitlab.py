"""GitLab. Its commits name no account, so `username` is the author's name."""

from urllib.parse import unquote

from changelog.forges.api import Api, Query, Service, segment
from changelog.forges.paging import by_link_header
from changelog.forges.protocol import CommitPages, Forge, ForgeCommit, MessagePages, PullPages, PullRequest
from changelog.support.json_fields import Fields, well_formed


class GitLab(Forge):
    service = Service("GitLab", by_link_header)

    def __init__(self, api: Api, owner: str, repo: str) -> None:
        self._api = api
        # git-cliff sends `repo` as it is, so some configurations write a subgroup's slash as %2F.
        self._path = f"/projects/{segment(unquote(f'{owner}/{repo}'))}"

    def commits(self, start: str | None) -> CommitPages:
        query = {"ref_name": start, "per_page": self.service.page_size}
        return self._api.pages(f"{self._path}/repository/commits", query, _commit, start)

    def pulls(self, since: int) -> PullPages:
        query: Query = {"state": "merged", "order_by": "updated_at", "sort": "desc", "per_page": self.service.page_size}
        return self._api.pages(f"{self._path}/merge_requests", query, _pull, status_if_off=403)

    def messages_of(self, pull: int) -> MessagePages:
        path = f"{self._path}/merge_requests/{pull}/commits"
        return self._api.pages(path, {"per_page": self.service.page_size}, lambda item: item.text("message") or "")

    def pulls_of(self, commit: str) -> PullPages:
        path = f"{self._path}/repository/commits/{commit}/merge_requests"
        return self._api.pages(path, {"per_page": self.service.page_size}, _pull, commit)


def _commit(item: Fields) -> ForgeCommit:
    return ForgeCommit(item.need("id", str), item.text("author_name"), item.time("committed_date"))


def _pull(item: Fields) -> PullRequest:
    # A fast-forward merge makes no commit of its own, so the branch's last commit stands for it.
    commit = item.text("merge_commit_sha") or item.text("squash_commit_sha") or item.text("sha")
    return PullRequest(
        number=item.need("iid", int),
        title=item.text("title"),
        author=item.text("author.username"),
        labels=[well_formed(label) for label in item.each("labels", str)],
        commit=commit if item.text("state") in ("merged", None) else None,
        updated=item.time("updated_at"),
    )
