"""Authors and pull requests from the five forges."""

import re
from collections.abc import Mapping, Sequence

from changelog.config import Config
from changelog.forges.access import Access, find_access
from changelog.forges.api import Api
from changelog.forges.authors import find_authors
from changelog.forges.azure_devops import AzureDevOps
from changelog.forges.bitbucket import Bitbucket
from changelog.forges.branches import with_branches
from changelog.forges.gitea import Gitea
from changelog.forges.github import GitHub
from changelog.forges.gitlab import GitLab
from changelog.forges.newcomers import find_newcomers
from changelog.forges.protocol import Forge, PullRequest
from changelog.forges.pulls import find_pulls
from changelog.model.context import Commit, Contributor
from changelog.model.history import COMMIT_ID
from changelog.model.reviews import ReviewRequest, read_once
from changelog.support.grouping import grouped

_FORGES: dict[str, type[Forge]] = {
    "github": GitHub,
    "gitlab": GitLab,
    "gitea": Gitea,
    "bitbucket": Bitbucket,
    "azure_devops": AzureDevOps,
}
_COMMIT_ID = re.compile(COMMIT_ID)


def add_credits(request: ReviewRequest, config: Config, forges: Sequence[str]) -> None:
    # Replies are remembered as long as the history is: through one command, but not from one API call to the next.
    apis: dict[Access, Api] = read_once(request.history, "forges", dict)
    for name in forges:
        kind = _FORGES[name]
        access = find_access(name, config, request.hosting)
        if access not in apis:
            apis[access] = Api(kind.service, access)
        _add_from(name, kind(apis[access], access.owner, access.repo), request, config.remote.whole_pulls)


def _add_from(name: str, forge: Forge, request: ReviewRequest, whole_pulls: bool) -> None:
    releases = request.releases
    commits = [commit for release in releases for commit in release.commits if _COMMIT_ID.fullmatch(commit.id)]
    if not commits:
        return
    revisions = sorted((commit.revision for commit in commits), key=lambda revision: revision.committer_time)[::-1]
    tip = next((release.commit_id for release in reversed(releases) if release.revisions), None)
    usernames = find_authors(forge, revisions, tip)
    pulls = find_pulls(forge, [revision for revision in revisions if revision.id in usernames])
    merges: set[str] = set()
    if whole_pulls:
        merges = {commit.id for commit in commits if commit.id in pulls and commit.merge_commit}
        pulls = with_branches(forge, request.history, revisions, pulls)
    newcomers = find_newcomers(forge, releases, request.history, usernames)

    for commit in commits:
        if commit.id in usernames:
            commit.remote = _credit(usernames[commit.id], pulls.get(commit.id))
            commit.forges = (commit.forges or {}) | {name: commit.remote}
    # Whoever only merged the work of others is no contributor.
    order = {id_: position for position, id_ in enumerate(usernames) if id_ not in merges}
    for at, release in enumerate(releases):
        release.contributors[name] = _contributors(release.commits, name, order)
        for contributor in release.contributors[name]:
            contributor.is_first_time = newcomers.get(contributor.username) == at


def _credit(username: str | None, pull: PullRequest | None) -> Contributor:
    if pull is None:
        return Contributor(username)
    return Contributor(username, pull.author, pull.title, pull.number, pr_labels=list(pull.labels))


def _contributors(commits: Sequence[Commit], forge: str, order: Mapping[str, int]) -> list[Contributor]:
    """As in git-cliff: in the forge's order, each with the pull request of their newest commit and no `pr_author`."""
    listed = sorted((commit for commit in commits if commit.id in order), key=lambda commit: order[commit.id])
    people = []
    for credits in grouped((getattr(commit, forge) for commit in listed), lambda credit: credit.username).values():
        newest = credits[0]
        person = Contributor(newest.username, None, newest.pr_title, newest.pr_number, pr_labels=list(newest.pr_labels))
        person.pr_numbers = sorted({credit.pr_number for credit in credits} - {None})
        people.append(person)
    return people
