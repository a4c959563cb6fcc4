"""Where a forge's server has its pages and its API."""

import os
import re
from typing import NamedTuple

from changelog.config.remote import ForgeSection
from changelog.remotes.urls import parse_site
from changelog.support.errors import ChangelogError


class ServerUrls(NamedTuple):
    site: str
    """The pages of the public service."""
    api_url: str
    """Its API, as `api_url` would name it."""
    api_path: str
    """Where a server of one's own has that, below its pages."""


LAYOUTS = {
    "github": ServerUrls("https://github.com", "https://api.github.com", "/api/v3"),
    "gitlab": ServerUrls("https://gitlab.com", "https://gitlab.com/api/v4", "/api/v4"),
    "gitea": ServerUrls("https://codeberg.org", "https://codeberg.org", ""),
    "bitbucket": ServerUrls("https://bitbucket.org", "https://api.bitbucket.org/2.0/repositories", "/2.0/repositories"),
    "azure_devops": ServerUrls("https://dev.azure.com", "https://dev.azure.com", ""),
}


def api_variable(forge: str) -> str:
    return f"{forge.upper()}_API_URL"


def chosen_api_url(forge: str, section: ForgeSection) -> str | None:
    """Return the API that the variable or the key names."""
    url = os.environ.get(api_variable(forge), "").strip() or section.api_url
    if url and forge == "gitea":
        return url.rstrip("/").removesuffix("/api/v1")  # The client adds it, as git-cliff's does.
    return url


def stated_site(forge: str, section: ForgeSection) -> str | None:
    if section.web_url is None:
        return None
    if not (site := parse_site(section.web_url)):
        raise ChangelogError(
            f"remote.{forge}.web_url is not a web address; write it as https://HOST or https://HOST/PATH"
        )
    return site


def site_of_api(forge: str, api_url: str) -> str | None:
    """Return the address of the pages that go with an API, or None if its form does not tell, as with a gateway."""
    address, api_path = parse_site(api_url), LAYOUTS[forge].api_path
    if not address:
        return None
    if forge == "github" and re.fullmatch(r"https?://api\.[^/]+", address):
        return address.replace("://api.", "://")
    if not address.endswith(api_path):
        return None
    site = address.removesuffix(api_path)
    return site.replace("://api.", "://") if forge == "bitbucket" else site


def api_of_site(forge: str, site: str) -> str:
    layout = LAYOUTS[forge]
    if site == layout.site:
        return layout.api_url
    if forge == "github" and site.endswith(".ghe.com"):
        return site.replace("://", "://api.")
    return site + layout.api_path


def host_of(site: str) -> str:
    return re.sub(r"^www\.|:\d*$", "", site.split("/")[2])


def is_public(forge: str, site: str) -> bool:
    host = host_of(site)
    return host == host_of(LAYOUTS[forge].site) or (forge == "azure_devops" and host.endswith(".visualstudio.com"))


def owner_on(site: str, owner: str) -> str:
    """Leave out of an Azure DevOps owner the organization that the host `ORGANIZATION.visualstudio.com` names."""
    organization, _, project = owner.partition("/")
    return project if project and host_of(site) == f"{organization.lower()}.visualstudio.com" else owner
