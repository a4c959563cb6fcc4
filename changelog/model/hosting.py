"""A repository on a forge, and the addresses of its pages."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple
from urllib import parse

# Below the repository's page: a commit, an issue, a pull request, a comparison, a tag.
_PAGES = {
    "github": ("commit/", "issues/", "pull/", "compare/{old}...{new}", "releases/tag/{new}"),
    "gitlab": ("-/commit/", "-/issues/", "-/merge_requests/", "-/compare/{old}...{new}", "-/tags/{new}"),
    "gitea": ("commit/", "issues/", "pulls/", "compare/{old}...{new}", "releases/tag/{new}"),
    "bitbucket": ("commits/", "issues/", "pull-requests/", "branches/compare/{new}%0D{old}", "src/{new}"),
    "azure_devops": (
        "commit/",
        "",
        "pullrequest/",
        "branchCompare?baseVersion={old}&targetVersion={new}",
        "?version={new}",
    ),
}

_quote = lru_cache(parse.quote)  # Each release quotes the same owner and name, and the tag of its neighbour.


class Origin(NamedTuple):
    """A repository on a forge. No part of it holds credentials."""

    forge: str | None
    """One of model.FORGES, or None when the host's name does not tell."""
    site: str
    """The server's address, with its path if it has one. For an alias in an SSH configuration it is `ssh://ALIAS`."""
    owner: str
    repo: str

    @property
    def has_pages(self) -> bool:
        return not self.site.startswith("ssh:")

    def ends_with(self, owner: str, repo: str) -> bool:
        return f"/{self.owner}/{self.repo}".lower().endswith(f"/{owner}/{repo}".lower())

    def site_below(self, owner_steps: int) -> str:
        """Return the site with the start of `owner` as its path, given how many steps an owner has."""
        return "/".join([self.site, *map(_quote, self.owner.split("/")[:-owner_steps])])

    def on(self, forge: str, site: str) -> "Origin":
        """Place the repository on a server, whose path is then no part of the owner."""
        path = parse.unquote("/".join(site.split("/")[3:]))
        return Origin(forge, site, self.owner.removeprefix(f"{path}/"), self.repo)

    @property
    def url(self) -> str:
        between = "/_git/" if self.forge == "azure_devops" else "/"
        return f"{self.site}/{_quote(self.owner)}{between}{_quote(self.repo)}"

    @property
    def _pages(self) -> tuple[str, str, str, str, str]:
        return _PAGES[self.forge or "github"]

    @property
    def commit_url(self) -> str:
        return f"{self.url}/{self._pages[0]}"

    @property
    def issue_url(self) -> str:
        if self.forge == "azure_devops":
            return f"{self.site}/{_quote(self.owner)}/_workitems/edit/"
        return f"{self.url}/{self._pages[1]}"

    @property
    def pull_url(self) -> str:
        return f"{self.url}/{self._pages[2]}"

    def release_url(self, old: str | None, new: str, new_is_tag: bool) -> str:
        """The comparison of tag `old` with `new`, or the page of `new` when it is the first release."""
        old, new = _quote(old or ""), _quote(new)
        if self.forge == "azure_devops":
            old, new = old and f"GT{old}", f"{'GT' if new_is_tag else 'GC'}{new}"
        page = self._pages[3 if old else 4].format(old=old, new=new)
        return f"{self.url}{'' if page[0] == '?' else '/'}{page}"


class Hosting(NamedTuple):
    origin: Origin | None = None
    """Where links lead."""
    detected: Mapping[str, Origin] = {}
    """By forge: `remote.*.owner` and `repo`, when the configuration names no forge."""
    tracked: Origin | None = None
    """The remote that `detected` came from, if the current branch tracks it."""
    is_askable: bool = False
    """Whether that remote's API is known, and not just guessed from the name of its host."""
    job: Origin | None = None
    """The repository of the CI job, if this is a clone of it."""
