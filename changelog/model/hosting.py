"""From a git remote's URL to the forge's web addresses, without asking the network."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple
from urllib import parse

_URL = re.compile(
    r"(?P<scheme>[a-z][a-z0-9+]*)://(?:.*@)?(?P<host>[\w.-]+|\[[\w:]+\])(?P<port>:\d*)?/(?P<path>[^?#]*).*", re.I
)
_SCP_LIKE = re.compile(r"(?:[^/]*@)?(?P<host>[\w.-]{2,}):(?!//)(?P<path>[^?#@]*)")
# People with two accounts name a host `github.com-work` in their SSH configuration.
_SSH_ALIAS = re.compile(r"(github|gitlab|bitbucket|codeberg)(?:\.com|\.org)?(?:[-_][\w-]+)?")

_HOST_HINTS = {
    "github": "github",
    "gitlab": "gitlab",
    "gitea": "gitea",
    "forgejo": "gitea",
    "codeberg": "gitea",
    "bitbucket.org": "bitbucket",
    "dev.azure.com": "azure_devops",
    "visualstudio.com": "azure_devops",
}
_SSH_ONLY_HOSTS = {
    "ssh.github.com": "github.com",
    "altssh.gitlab.com": "gitlab.com",
    "altssh.bitbucket.org": "bitbucket.org",
}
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
    owner: str
    repo: str

    @property
    def url(self) -> str:
        return f"{self.site}/{_quote(self.owner)}/{'_git/' * (self.forge == 'azure_devops')}{_quote(self.repo)}"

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
    is_tracked: bool = False
    """Whether the current branch tracks the remote that `detected` came from."""


def parse_origin(url: str) -> Origin | None:
    found = _URL.fullmatch(url) or _SCP_LIKE.fullmatch(url)
    if not found:
        return None
    host = found["host"].lower()
    scheme = found.groupdict().get("scheme", "ssh").lower()
    is_web = scheme in ("http", "https")
    if not is_web and (alias := _SSH_ALIAS.fullmatch(host)):
        host = alias[1] + (".org" if alias[1] in ("bitbucket", "codeberg") else ".com")
    site = f"{scheme}://{host}{found['port'] or ''}" if is_web else f"https://{_SSH_ONLY_HOSTS.get(host, host)}"
    parts = [parse.unquote(part) for part in found["path"].rstrip("/").removesuffix(".git").split("/") if part]
    forge = next((forge for hint, forge in _HOST_HINTS.items() if hint in host), None)
    if "_git" in parts:
        forge = "azure_devops"
        parts = [part for part in parts if part != "_git"]
    elif forge == "azure_devops" and parts[:1] == ["v3"]:
        site, parts = "https://dev.azure.com", parts[1:]
    if len(parts) < 2 or scheme == "file":
        return None
    return Origin(forge, site, "/".join(parts[:-1]), parts[-1])
