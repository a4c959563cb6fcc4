"""Reading a git remote's URL, without asking the network."""

import re
from urllib.parse import unquote

from changelog.model.hosting import Origin

_URL = re.compile(
    r"(?P<scheme>[a-z][a-z0-9+]*)://(?:.*@)?(?P<host>[\w.-]+|\[[\w:]+\])(?P<port>:\d*)?/(?P<path>[^?#]*).*", re.I
)
_SCP_LIKE = re.compile(r"(?:[^/]*@)?(?P<host>[\w.-]{2,}):(?!//)(?P<path>[^?#@]*)")
_WEB_SCHEMES = ("http", "https")

_PUBLIC_HOSTS = {
    "github": "github.com",
    "gitlab": "gitlab.com",
    "bitbucket": "bitbucket.org",
    "codeberg": "codeberg.org",
}
# People with two accounts name a host `github.com-work` or `github-work` in their SSH configuration.
_PUBLIC_ALIAS = r"(github|gitlab|bitbucket|codeberg)(?:(?:\.com|\.org)(?:[-_.][\w-]+)?|[-_][\w-]+)?"
# A name in the DNS, or an address. Anything else means something only to one SSH configuration.
_REAL_HOST = r".+\.(?:[a-z]+|xn--.+|\d+)|\[.+\]"
_HOST_HINTS = {
    "github": "github",
    ".ghe.com": "github",
    "gitlab": "gitlab",
    "gitea": "gitea",
    "forgejo": "gitea",
    "codeberg": "gitea",
    "bitbucket.org": "bitbucket",
    "dev.azure.com": "azure_devops",
    "visualstudio.com": "azure_devops",
}


def parse_origin(url: str) -> Origin | None:
    """Return the repository that a remote's URL names, or None for a local path."""
    found = _URL.fullmatch(url) or _SCP_LIKE.fullmatch(url)
    if not found:
        return None
    host = found["host"].lower()
    scheme = found.groupdict().get("scheme", "ssh").lower()
    if scheme in _WEB_SCHEMES:
        site = f"{scheme}://{host}{found['port'] or ''}"
    else:
        host = _web_host(host)
        site = f"https://{host}" if re.fullmatch(_REAL_HOST, host) else f"ssh://{host}"
    parts = [unquote(part) for part in found["path"].rstrip("/").removesuffix(".git").split("/") if part]
    forge = next((forge for hint, forge in _HOST_HINTS.items() if hint in host), None)
    if "_git" in parts:
        forge = "azure_devops"
        parts = [part for part in parts if part != "_git"]
    elif forge == "azure_devops" and parts[:1] == ["v3"]:
        site, parts = "https://dev.azure.com", parts[1:]
    if len(parts) < 2 or scheme == "file":
        return None
    return Origin(forge, site, "/".join(parts[:-1]), parts[-1])


def _web_host(ssh_host: str) -> str:
    if alias := re.fullmatch(_PUBLIC_ALIAS, ssh_host):
        return _PUBLIC_HOSTS[alias[1]]
    for public in _PUBLIC_HOSTS.values():
        if ssh_host.endswith(f".{public}"):
            return public
    return re.sub(r"^(?:alt)?ssh\.(?=.+\.)", "", ssh_host)


def is_web_url(url: str) -> bool:
    return url.partition("://")[0].lower() in _WEB_SCHEMES


def parse_site(url: str) -> str | None:
    """Return a server's web address with its path, without credentials or a closing slash. None if it is none."""
    found = _URL.fullmatch(f"{url.strip()}/")
    if not found or not is_web_url(found[0]):
        return None
    return f"{found['scheme'].lower()}://{found['host'].lower()}{found['port'] or ''}/{found['path']}".rstrip("/")
